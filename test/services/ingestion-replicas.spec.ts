import { createHash } from 'node:crypto';
import { approval } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { partitionOf } from '../harness/kafka.js';
import { Replicas } from '../harness/replicas.js';
import { exchangeText, zipOf } from '../harness/step-files.js';
import { startMongoProxy } from '../harness/mongo-proxy.js';
import { until } from '../harness/wait.js';

let app, mongoProxy, kafka;

async function group(name) {
  const { groups } = await kafka.describeGroups([`${app.env.COUNTERSIGN_PREFIX}.${name}`]);
  return { state: groups[0].state, members: groups[0].members.map(({ memberId }) => memberId).sort() };
}

const sharedByTwo = (name) =>
  until(async () => {
    const found = await group(name);
    return found.state === 'Stable' && found.members.length === 2 && found;
  });

beforeAll(async () => {
  app = new Replicas({ ...isolatedEnv(), OUTCOME_WAIT_MS: '60000' });
  mongoProxy = await startMongoProxy(app.env.MONGO_URL);
  await Promise.all([
    app.addAll(['gateway', 'approvals']),
    app.addAll(['ingestion', 'ingestion'], { env: { MONGO_URL: mongoProxy.url } }),
  ]);
  kafka = await app.externalKafka.admin();
});
afterAll(() => app.close().finally(mongoProxy.close));

const filesReadBy = (replica) =>
  replica.logged().flatMap(({ msg, messageId }) => (msg === 'a file was read' ? messageId : []));

it('shares the files of a batch between two replicas, and reads each once', async () => {
  await sharedByTwo('ingestion.internal.files');
  const files = Array.from({ length: 12 }, (_, n) => exchangeText({ seed: n + 1 }));
  const hashes = files.map((file) => createHash('sha256').update(file).digest('hex'));
  expect(new Set(hashes.map((hash) => partitionOf(hash, app.env.KAFKA_PARTITIONS))).size).toBe(2);
  const { id } = await app.admin.callOrThrow('POST', '/v1/batches', { name: 'Shared' });
  const archive = await zipOf(Object.fromEntries(files.map((file, n) => [`${n}.stp`, file])));
  await app.admin.callOrThrow('POST', `/v1/batches/${id}/files?name=all.zip`, archive);
  await until(async () => (await app.admin.read(`/v1/batches/${id}`)).state === 'done');
  await until(() => app.of('ingestion').flatMap(filesReadBy).length >= files.length);
  const shares = app.of('ingestion').map(filesReadBy);
  expect(shares.map((share) => share.length > 0)).toEqual([true, true]);
  expect(shares.flat().sort()).toEqual(hashes.map((hash) => `${hash}-1`).sort());
});

it('answers a sign-off, and stays in its group, while a large file is read for longer than a session', async () => {
  const before = await sharedByTwo('ingestion.internal.large-files');
  mongoProxy.hold('blobs.chunks');
  const { id } = await app.admin.callOrThrow('POST', '/v1/imports', exchangeText({ bytes: 9e6, seed: 99 }));
  // The API also reports 'reading' while the file's cycles are being stored.
  const progress = async () => (await app.database()).collection('imports').findOne({ _id: id });
  await until(mongoProxy.waiting);

  const user = await app.user('x');
  await app.admin.create({ id: 'meanwhile', approvals: [approval('a', ['x'])] });
  expect((await user.sign('meanwhile', 'a')).status).toBe(201);
  expect((await progress()).state).toBe('reading');

  // A full session timeout has passed once Kafka drops a consumer that went silent after the read began.
  await app.of('approvals')[0].stop('SIGKILL');
  await until(async () => (await group('approvals.internal.commands')).members.length === 0);
  expect(await group('ingestion.internal.large-files')).toEqual(before);

  mongoProxy.release();
  await until(async () => (await progress()).state !== 'reading');
  expect(await progress()).toMatchObject({ state: 'applying', counts: { cycles: 1 } });
  expect(await group('ingestion.internal.large-files')).toEqual(before);
});
