import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Webhook } from 'standardwebhooks';
import { countersign, EXAMPLE } from '../harness/cli.js';
import { approval, client } from '../harness/client.js';
import { Instance, isolatedEnv, scratchFolder } from '../harness/instance.js';
import { cloudEvent } from '../harness/kafka.js';
import { exchangeText } from '../harness/step-files.js';
import { until } from '../harness/wait.js';
import { startWebhookReceiver } from '../harness/webhook-receiver.js';

let app, signer;
beforeAll(async () => {
  app = await Instance.start({ WEBHOOKS_ALLOW_PRIVATE: 'true' });
  signer = await app.user('signer');
});
afterAll(() => app?.close());

async function signed(id) {
  await app.admin.create({ id, approvals: [approval('a', ['signer']), approval('b', ['signer'])] });
  for (const one of ['a', 'a', 'b']) await signer.sign(id, one, { decision: 'reject' });
}

/**
 * Rewrites a backup as if it was taken while one cycle of an import was still on Kafka. The live database cannot be
 * put into that state, since ingestion would resume the import at once.
 */
function leaveUnfinished(file, importId, cycleId) {
  const cycleField = { cycles: '_id', cycle_history: 'key', turns: 'cycleId' };
  const lines = gunzipSync(readFileSync(file)).toString().trim().split('\n');
  const kept = [];
  let collection;
  for (const line of lines.map((text) => JSON.parse(text))) {
    collection = line.collection ?? collection;
    if (line.document?.[cycleField[collection]] === cycleId) continue;
    if (collection === 'imports' && line.document?._id === importId) line.document.state = 'applying';
    kept.push(line);
  }
  expect(kept.length).toBeLessThan(lines.length);
  kept.at(-1).documents -= lines.length - kept.length;
  writeFileSync(file, gzipSync(kept.map((line) => `${JSON.stringify(line)}\n`).join('')));
}

it('restores a backup whole, and keeps nothing of one that is cut short', async () => {
  await signed('kept');
  const imported = await app.admin.import(readFileSync(EXAMPLE));
  const { sha256 } = await app.admin.callOrThrow('POST', '/v1/documents', 'the report');
  const caught = await app.admin.import(exchangeText({ cycles: 2 }));
  const lost = caught.cycles[0].id;
  const receiver = await startWebhookReceiver();
  const { id: webhookId, secret } = await app.admin.callOrThrow('POST', '/v1/webhooks', {
    url: receiver.url,
    types: ['cycle.created'],
  });
  const file = join(scratchFolder(), 'backup.gz');
  expect((await countersign(['backup', file, '--data', app.folder])).code).toBe(0);
  await app.admin.callOrThrow('DELETE', `/v1/webhooks/${webhookId}`);
  leaveUnfinished(file, caught.id, lost);

  const keyFile = join(app.folder, 'webhooks.key');
  const key = readFileSync(keyFile, 'utf8').trim();
  expect(statSync(keyFile).mode & 0o777).toBe(0o600);
  expect(
    gunzipSync(readFileSync(file))
      .toString()
      .match(new RegExp(`whsec_|${key}`)),
  ).toBeNull();

  const env = { ...isolatedEnv(), WEBHOOKS_ALLOW_PRIVATE: 'true', WEBHOOKS_ENCRYPTION_KEYS: key };
  writeFileSync(`${file}.cut`, readFileSync(file).subarray(0, -200));
  expect(await countersign(['restore', `${file}.cut`], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nothing was kept'),
  });
  const restored = await Instance.start(env, ['--restore', file]);
  try {
    await until(async () => {
      const { state, findings } = await restored.admin.read(`/v1/imports/${caught.id}`);
      expect({ state, findings }).toMatchObject({ state: 'done' });
      return true;
    });
    expect((await restored.admin.get(`/v1/cycles/${lost}`)).status).toBe(200);
    const paths = [
      '/v1/cycles/kept',
      `/v1/cycles?import=${imported.id}`,
      '/v1/cycles/kept/history',
      `/v1/imports/${imported.id}`,
      `/v1/documents/${sha256}`,
    ];
    expect(await Promise.all(paths.map(client(restored.url, signer.token).read))).toEqual(
      await Promise.all(paths.map(signer.read)),
    );
    expect((await restored.cli(['audit', 'verify'])).stdout).toContain(
      'Checked 4 cycles and 7 entries: all are as they were written',
    );
    expect((await countersign(['restore', file], { env })).stderr).toContain('not empty');
    await restored.admin.create({ id: 'after-restore', approvals: [approval('a', ['x'])] });
    const { body, headers } = await until(() =>
      receiver.requests.find((request) => request.body.includes('after-restore')),
    );
    expect(new Webhook(secret).verify(body, headers).data.cycleId).toBe('after-restore');
  } finally {
    receiver.close();
    await restored.close();
  }
});

it('finds an entry that was changed or removed, and a cycle that was', async () => {
  const db = await app.database();
  const [history, cycles] = [db.collection('cycle_history'), db.collection('cycles')];
  const reworded = [
    { $set: { body: { $replaceAll: { input: '$body', find: '"reject"', replacement: '"approve"' } } } },
  ];
  const TAMPERING = {
    'a-reworded': [(key) => history.updateOne({ key, sequence: 2 }, reworded), 'entry_changed', 2],
    'b-refusal-removed': [(key) => history.deleteOne({ key, sequence: 3 }), 'entry_missing', 3],
    'c-last-removed': [(key) => history.deleteOne({ key, sequence: 4 }), 'entry_missing', 4],
    'd-all-removed': [(key) => history.deleteMany({ key }), 'entry_missing', 1],
    'e-status-changed': [
      (_id) => cycles.updateOne({ _id }, { $set: { 'approvals.0.effectiveStatus': 'approved' } }),
      'cycle_changed',
      null,
    ],
    'f-cycle-removed': [(_id) => cycles.deleteOne({ _id }), 'cycle_missing', null],
  };
  for (const [id, [tamper]] of Object.entries(TAMPERING)) await signed(id).then(() => tamper(id));
  const { code, stdout } = await app.cli(['audit', 'verify', '--json']);
  expect([code, JSON.parse(stdout).items]).toMatchObject([
    1,
    Object.entries(TAMPERING).map(([cycleId, [, found, sequence]]) => ({ cycleId, code: found, sequence })),
  ]);
});

it('replays a dead letter onto its topic', async () => {
  await app.externalKafka.publish(
    'readings',
    cloudEvent('reading.submitted', { subject: { id: 'S' }, property: 'P', values: [] }),
  );
  const letters = async () => (await app.admin.read('/v1/dead-letters')).items;
  const { id, value } = await until(async () => (await letters())[0]);
  await app.admin.callOrThrow('POST', `/v1/dead-letters/${id}/replay`);
  await until(async () => (await letters()).length === 2);
  expect(await letters()).toMatchObject([
    { value, replayedAt: null },
    { id, replayedAt: expect.any(String) },
  ]);
  expect(await app.admin.read('/metrics')).toMatch(/countersign_dead_letters_total\{topic="\S+readings"\} 2/);
});
