const project = (displayName, testMatch, more) => ({
  displayName,
  testMatch,
  extensionsToTreatAsEsm: ['.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist'],
  moduleNameMapper: {
    '^#(part21|domain|exchange|contracts|messaging|database|queries|runtime)$':
      '<rootDir>/libs/$1/src/index.ts',
    '^#queries/(.*)$': '<rootDir>/libs/queries/src/$1.ts',
    '^#runtime/limits$': '<rootDir>/libs/runtime/src/limits.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      { jsc: { target: 'es2023', parser: { syntax: 'typescript', decorators: true } } },
    ],
  },
  ...more,
});

const onRealServers = {
  globalSetup: '<rootDir>/test/harness/global-setup.js',
  globalTeardown: '<rootDir>/test/harness/global-teardown.js',
};

export default {
  testTimeout: 120_000,
  maxWorkers: 2,
  projects: [
    project('unit', ['<rootDir>/{apps,libs}/**/*.spec.ts']),
    project('files', ['<rootDir>/test/files/*.spec.ts']),
    project('compatibility', ['<rootDir>/test/compatibility/*.spec.ts']),
    project('reference', ['<rootDir>/test/reference/*.spec.ts']),
    project('services', ['<rootDir>/test/services/*.spec.ts'], onRealServers),
    project('servers', ['<rootDir>/test/servers/*.spec.ts'], onRealServers),
    project('kcat', ['<rootDir>/test/kcat/*.spec.ts'], onRealServers),
    project('browser', ['<rootDir>/test/browser/*.spec.ts'], onRealServers),
    project('faults', ['<rootDir>/test/faults/*.spec.ts']),
    project('package', ['<rootDir>/test/package/*.spec.ts'], onRealServers),
  ],
};
