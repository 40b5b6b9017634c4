const TESTS = '\\.(spec|fixture)\\.ts$';
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    rule('no-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
    rule('everything-resolves', {}, { couldNotResolve: true }),
    rule('libs-know-no-app', { path: '^libs/' }, { path: '^apps/' }),
    rule(
      'apps-keep-apart',
      { path: '^apps/([^/]+)/', pathNot: '^apps/cli/' },
      { path: '^apps/', pathNot: '^apps/$1/' },
    ),
    rule(
      'cli-only-starts-apps',
      { path: '^apps/cli/' },
      { path: '^apps/', pathNot: ['^apps/cli/', '/src/main\\.ts$'] },
    ),
    rule(
      'libs-are-entered-by-their-index',
      { path: '^((?:apps|libs)/[^/]+)/', pathNot: TESTS },
      { path: '^libs/', pathNot: ['^$1/', '/src/(index|browser)\\.ts$'] },
    ),
    rule(
      'domain-is-pure',
      { path: '^libs/domain/', pathNot: TESTS },
      { pathNot: ['^libs/domain/', '^(crypto|module)$', 'node_modules/(decimal\\.js|@lhncbc/ucum-lhc)/'] },
    ),
    rule('part21-knows-no-schema', { path: '^libs/part21/' }, { path: '^libs/', pathNot: '^libs/part21/' }),
    rule(
      'readers-load-no-framework',
      { path: '^libs/(part21|exchange)/', pathNot: [TESTS, '/embedded-metadata/restore\\.ts$'] },
      {
        path: [
          '^libs/(contracts|messaging|storage|runtime)/',
          'node_modules/(@nestjs|mongoose|bullmq|ioredis|zod)/',
        ],
      },
    ),
    rule(
      'only-messaging-imports-kafkajs',
      { pathNot: '^libs/messaging/' },
      { path: 'node_modules/kafkajs/' },
    ),
    rule('only-storage-imports-mongoose', { pathNot: '^libs/storage/' }, { path: 'node_modules/mongoose/' }),
    rule(
      'no-dev-dependency-at-run-time',
      { pathNot: [TESTS, '^test/', '^apps/web/'] },
      { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only', 'npm'] },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['source', 'import', 'require', 'node', 'default'],
    },
  },
};
