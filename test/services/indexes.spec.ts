import { readFileSync } from 'node:fs';
import { ROUTES } from '#contracts';
import { EXAMPLE } from '../harness/cli.js';
import { approval, client } from '../harness/client.js';
import { Instance } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { until } from '../harness/wait.js';

/** Collections that may be scanned. An outbox holds only unpublished transactions, so it is nearly always empty. */
const MAY_BE_SCANNED = /_outbox$/;

const QUERIES = {
  listCycles: [
    '',
    'item=HG-200',
    'party=stress',
    'status=approved',
    'stalled=true',
    'q=hinge pin',
    'from=2020-01-01&to=2999-01-01',
    'q=door&status=rejected',
    'import=x',
  ],
  getItemStatus: ['id=HG-200-0017'],
  listHolds: ['item=HG-200-0017', 'item=HG-200-0017&version=A&state=all'],
  getCoverage: ['id=HG-200-0017'],
  listProperties: ['subject=AC-104'],
  listValues: ['', 'order=newest&from=2020-01-01'],
  exportItem: ['id=HG-200-0017&format=plcs'],
  exportCycle: ['format=pdm'],
  exportImport: ['format=xml'],
  verifyAudit: ['', 'cycle=bore-0017'],
};
const NEED_A_PROVIDER = ['startOidc', 'finishOidc'];

/** Explains each query that MongoDB's profiler recorded, and returns those that scan a collection. */
async function scansIn(db) {
  await db.command({ profile: 0 });
  const seen = await db
    .collection('system.profile')
    .find({ planSummary: { $exists: true } })
    .toArray();
  const scans = new Set();
  for (const { ns, command, planSummary } of seen) {
    const { find, aggregate, filter, pipeline, sort, hint } = command;
    const query = find
      ? { find, filter, sort, hint }
      : aggregate && { aggregate, pipeline, hint, cursor: {} };
    const plan = query
      ? JSON.stringify(
          await db.command({ explain: query, verbosity: 'queryPlanner' }, { ignoreUndefined: true }),
          (key, value) => (key === 'rejectedPlans' ? undefined : value),
        )
      : planSummary;
    if (plan.includes('COLLSCAN') && !MAY_BE_SCANNED.test(ns))
      scans.add(`${ns.split('.').slice(1)} ${JSON.stringify(query || command.q || command.query)}`);
  }
  return { queries: seen.length, scans: [...scans] };
}

it('answers every route that reads, and the main writes, without scanning a collection', async () => {
  const app = await Instance.start({ WEBHOOKS_ALLOW_PRIVATE: 'true' }, ['--example']);
  try {
    const db = await app.database();
    await db.createCollection('system.profile', { capped: true, size: 2 ** 26 });
    await db.command({ profile: 2 });
    const { callOrThrow, read } = app.admin;
    const other = await app.user('other', ['requester', 'approver']);
    await callOrThrow('PUT', '/v1/users/other/password', { password: 'a long enough password' });
    await client(app.url).callOrThrow('POST', '/auth/password', {
      user: 'other@example.com',
      password: 'a long enough password',
    });
    const batchId = (await other.callOrThrow('POST', '/v1/batches', {})).id;
    const bytes = Buffer.concat([readFileSync(EXAMPLE), Buffer.from('\n')]);
    await other.callOrThrow('POST', `/v1/batches/${batchId}/files?name=a.stp`, bytes);
    const ids = {
      batchId,
      holdId: (await callOrThrow('POST', '/v1/holds', { item: 'HG-200-0017', reason: 'cracked' })).id,
      cycleId: 'bore-0017',
      userId: 'other',
      templateId: 'part-release',
      importId: (await other.import(bytes)).id,
      propertyId: (await read('/v1/properties?subject=AC-104')).items[0].id,
      webhookId: (await callOrThrow('POST', '/v1/webhooks', { url: `${app.url}/nothing` })).id,
      sha256: (await callOrThrow('POST', '/v1/documents', 'a report')).sha256,
    };
    await other.create({
      id: 'own',
      restricted: true,
      approvals: [approval('a', ['other', 'x'], { items: [{ id: 'I' }], dueIn: 'P1D' })],
    });
    await other.sign('own', 'a');
    await app.externalKafka.publish('sign-offs', signOffEvent({ item: { id: 'I' }, approver: 'x' }));
    await until(async () => (await read('/v1/cycles/own')).status === 'approved');
    await callOrThrow('POST', '/v1/properties', {
      subject: { type: 'product_as_realized', id: 'AC-104' },
      property: 'Operating_temperature',
      values: [{ form: 'numeric', role: 'actual', value: 50, unit: 'Cel' }],
    });

    for (const [name, { method, path }] of Object.entries(ROUTES)) {
      if (method !== 'GET' || NEED_A_PROVIDER.includes(name)) continue;
      for (const query of QUERIES[name] ?? ['']) {
        const address = `${path.replace(/\{(\w+)\}/g, (_, key) => ids[key] ?? 'nothing')}?${query}`;
        const [{ status }] = await Promise.all([app.admin.get(address), other.get(address)]);
        expect([name, status < 400 || name === 'getOutcome']).toEqual([name, true]);
      }
    }
    await db.collection('cycles').findOne({ title: 'has no index' });
    const { queries, scans } = await scansIn(db);
    expect(scans).toEqual([expect.stringContaining('has no index')]);
    expect(queries).toBeGreaterThan(200);
  } finally {
    await app.close();
  }
});
