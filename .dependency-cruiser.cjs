const TESTS = '\\.(spec|fixture)\\.ts$';
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

/**
 * The feature that writes each group of collections which other features read. Only that feature, and the queries
 * beside the definition, may import the definition that opens them. Any other collection is defined in its repository.
 */
const COLLECTION_OWNERS = {
  'cycles/cycles': 'approvals/src/cycles',
  'cycles/turns': 'approvals/src/cycles',
  'holds/holds': 'properties/src/holds',
  'imports/imports': 'ingestion/src/imports',
  'imports/returns': 'ingestion/src/imports',
  'imports/uploads': 'gateway/src/imports',
  'notices/notices': 'notifications/src/notices',
  'properties/properties': 'properties/src/values',
  'reference-data/reference-data': 'gateway/src/reference-data',
  'users/users': 'gateway/src/identity',
  'webhooks/deliveries': 'notifications/src/webhooks',
  'webhooks/webhooks': 'gateway/src/notifications',
};
const definitionOf = (collection) => `^libs/queries/src/${collection}\\.collection\\.ts$`;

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
      { path: '^apps/', pathNot: ['^apps/cli/', '/src/service\\.ts$'] },
    ),
    rule(
      'libs-are-entered-by-their-index',
      { path: '^((?:apps|libs)/[^/]+)/', pathNot: TESTS },
      {
        path: '^libs/',
        pathNot: ['^$1/', '/src/(index|browser)\\.ts$', '^libs/runtime/src/limits\\.ts$', definitionOf('.*')],
      },
    ),
    rule(
      'domain-is-pure',
      { path: '^libs/domain/', pathNot: TESTS },
      { pathNot: ['^libs/domain/', '^(crypto|module)$', 'node_modules/(decimal\\.js|@lhncbc/ucum-lhc)/'] },
    ),
    rule('part21-knows-no-schema', { path: '^libs/part21/' }, { path: '^libs/', pathNot: '^libs/part21/' }),
    rule('runtime-knows-no-format', { path: '^libs/runtime/' }, { path: '^libs/exchange/' }),
    rule(
      'limits-load-no-framework',
      { path: '^libs/runtime/src/limits\\.ts$' },
      { pathNot: '^libs/(domain|part21)/' },
    ),
    rule(
      'readers-load-no-framework',
      { path: '^libs/(part21|exchange)/', pathNot: [TESTS, '/embedded-metadata/restore\\.ts$'] },
      {
        path: [
          '^libs/(contracts|messaging|database|queries|runtime)/',
          'node_modules/(@nestjs|mongoose|bullmq|ioredis|zod)/',
        ],
      },
    ),
    rule(
      'only-messaging-imports-kafkajs',
      { pathNot: '^libs/messaging/' },
      { path: 'node_modules/kafkajs/' },
    ),
    rule(
      'only-repositories-and-queries-import-mongoose',
      { pathNot: ['^libs/(database|queries)/', '\\.repository\\.ts$'] },
      { path: 'node_modules/mongoose/' },
    ),
    ...Object.entries(COLLECTION_OWNERS).map(([collection, owner]) =>
      rule(
        'a-collection-has-one-owner',
        { pathNot: ['^libs/queries/', `^apps/${owner}/`] },
        { path: definitionOf(collection) },
      ),
    ),
    rule(
      'a-shared-collection-is-in-the-table-of-owners',
      { pathNot: '^libs/queries/' },
      { path: definitionOf('.*'), pathNot: Object.keys(COLLECTION_OWNERS).map(definitionOf) },
    ),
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
