import { approval } from '../harness/client.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { startWebhookReceiver } from '../harness/webhook-receiver.js';
import { Replicas } from '../harness/replicas.js';
import { exchangeText } from '../harness/step-files.js';
import { startMongoProxy } from '../harness/mongo-proxy.js';
import { until } from '../harness/wait.js';

const RETENTION_DAYS = 30;
const DAY_MS = 86_400_000;

let app, mongoProxy, gateway, approvals, db, events;
beforeAll(async () => {
  app = new Replicas({
    ...isolatedEnv(),
    COUNTERSIGN_DATA: scratchFolder(),
    OUTCOME_WAIT_MS: '60000',
    RETENTION_DAYS: String(RETENTION_DAYS),
    WEBHOOKS_ALLOW_PRIVATE: 'true',
  });
  mongoProxy = await startMongoProxy(app.env.MONGO_URL);
  [gateway, approvals] = await Promise.all([
    app.add('gateway'),
    app.add('approvals', { env: { MONGO_URL: mongoProxy.url } }),
    app.add('notifications'),
  ]);
  [db, events] = await Promise.all([app.database(), app.externalKafka.follow('events')]);
});
afterEach(() => mongoProxy.release());
afterAll(() => app.close().finally(mongoProxy.close));

const start = (id, approvers = ['x']) => app.admin.create({ id, approvals: [approval('a', approvers)] });
const signOff = (cycleId, approver) => signOffEvent({ cycleId, approvalId: 'a', approver });
const causedBy = (message) => until(() => events.find(({ causationid }) => causationid === message.id));
const outboxIsEmpty = async () => (await db.collection('cycle_outbox').countDocuments()) === 0;

it('first publishes the earlier entry of a cycle that a dead replica left unpublished', async () => {
  await start('gap');
  await until(outboxIsEmpty);
  // Entry 2, as another replica would store it. Its outbox record is dated ahead, so that no sweep publishes it.
  const first = await db.collection('cycle_history').findOne({ key: 'gap' });
  const left = { ...JSON.parse(first.body), events: [{ type: 'sign-off.refused', data: {} }] };
  await db
    .collection('cycle_history')
    .insertOne({ ...first, _id: 'left', sequence: 2, body: JSON.stringify(left) });
  await db.collection('cycles').updateOne({ _id: 'gap' }, { $set: { 'head.sequence': 2 } });
  const outboxRecord = {
    _id: 'gap',
    format: 1,
    at: new Date(Date.now() + DAY_MS),
    entries: ['left'],
    keys: ['gap'],
  };
  await db.collection('cycle_outbox').insertOne(outboxRecord);

  const next = signOff('gap', 'x');
  await app.externalKafka.publish('sign-offs', next);
  await causedBy(next);
  await db.collection('cycle_outbox').deleteOne({ _id: 'gap' });
  const sequences = events.filter(({ key }) => key === 'gap').map(({ sequence }) => parseInt(sequence, 10));
  expect([...new Set(sequences)]).toEqual([1, 2, 3]);
});

describe('metrics', () => {
  it('show the lag growing, on each partition, while a batch is stuck', async () => {
    const topic = `${app.env.COUNTERSIGN_PREFIX}.sign-offs`;
    const lags = () =>
      Promise.all(
        [0, 1].map((partition) => approvals.metric('countersign_consumer_lag', { topic, partition })),
      );
    const send = (...partitions) =>
      app.externalKafka.publish(
        'sign-offs',
        ...partitions.map((partition) => ({ partition, value: JSON.stringify(signOff('none', 'x')) })),
      );
    mongoProxy.hold('cycle_history');
    await send(0);
    await until(mongoProxy.waiting);
    expect((await lags())[0]).toBe(1);
    await send(0, 0, 0, 1, 1);
    await until(async () => String(await lags()) === '4,2');
    mongoProxy.release();
    await until(async () => String(await lags()) === '0,0');
  });

  it('show the age of unpublished events growing, until they are out', async () => {
    const age = () => approvals.metric('countersign_outbox_age_seconds', { ledger: 'cycle' });
    await start('aged');
    const { _id } = await db.collection('cycle_history').findOne({ key: 'aged' });
    mongoProxy.hold('cycle_history');
    await db.collection('cycle_outbox').insertOne({
      _id: 'aged',
      format: 1,
      at: new Date(Date.now() - 600_000),
      entries: [_id],
      keys: ['aged'],
    });
    const first = await until(async () => (await age()) >= 600 && age());
    expect(first).toBeLessThan(6_000);
    await until(async () => (await age()) > first);
    mongoProxy.release();
    await until(async () => (await age()) === 0);
    expect(await outboxIsEmpty()).toBe(true);
  });

  it('count each refusal once, by its code', async () => {
    const count = (code) => approvals.metric('countersign_refusals_total', { code });
    await start('refusing', ['x', 'y']);
    const stranger = signOff('refusing', 'stranger');
    const others = ['another', 'x', 'x'].map((approver) => signOff('refusing', approver));
    await app.externalKafka.publish('sign-offs', stranger, stranger, ...others);
    await until(() => count('already_signed'));
    expect(await Promise.all(['not_an_approver', 'already_signed'].map(count))).toEqual([2, 1]);
  });
});

it('logs JSON lines, with the id of the message that each is about, and no token', async () => {
  const [refused, invalid] = [signOff('none', 'x'), signOffEvent({ decision: 'perhaps' })];
  await app.externalKafka.publish('sign-offs', refused, invalid);
  const about = ({ id }) => until(() => approvals.logged().find(({ messageId }) => messageId === id));
  expect(await about(refused)).toMatchObject({
    level: 'info',
    time: expect.stringMatching(/^\d{4}-.*Z$/),
    service: 'approvals',
    code: 'unknown_cycle',
  });
  expect(await about(invalid)).toMatchObject({ level: 'warn', msg: 'a message went to the dead letters' });
  for (const replica of app.all) {
    expect(replica.logged()).toContainEqual(
      expect.objectContaining({ msg: 'ready', service: replica.service }),
    );
    expect(replica.run.stdout + replica.run.stderr).not.toContain(app.admin.token);
  }
});

describe('after RETENTION_DAYS', () => {
  let receiver, failing, began;
  beforeAll(async () => {
    [receiver, failing, began] = [
      await startWebhookReceiver(),
      await startWebhookReceiver(() => 503),
      Date.now(),
    ];
    await app.user('told');
    for (const { url } of [receiver, failing])
      await app.admin.callOrThrow('POST', '/v1/webhooks', { url, types: ['cycle.created'] });
    await start('expiring', ['told']);
    await app.externalKafka.publish('sign-offs', { value: 'rubbish' });
    const { id } = await app.admin.callOrThrow('POST', '/v1/batches', { name: 'March' });
    await app.admin.callOrThrow('POST', `/v1/batches/${id}/files?name=a.stp`, exchangeText({}));
  });
  afterAll(() => Promise.all([receiver.close(), failing.close()]));

  it.each([
    ['notices', { userId: 'told' }],
    ['deliveries', { state: 'delivered' }],
    ['deliveries', { state: 'pending', failures: { $gt: 0 } }],
    ['dead_letters', { letter: /"value":"rubbish"/ }],
    ['batches', {}],
    ['batch_files', {}],
  ])('MongoDB is to delete %s', async (name, filter) => {
    const { expiresAt } = await until(() => db.collection(name).findOne(filter));
    const countedFrom = expiresAt.getTime() - RETENTION_DAYS * DAY_MS;
    expect(countedFrom).toBeGreaterThanOrEqual(began);
    expect(countedFrom).toBeLessThanOrEqual(Date.now());
    expect(await db.collection(name).indexes()).toContainEqual(
      expect.objectContaining({ key: { expiresAt: 1 }, expireAfterSeconds: 0 }),
    );
  });
});

// This test must be last, since it stops the services.
it('on SIGTERM, decides and answers the sign-off in hand, and then stops', async () => {
  const user = await app.user('last');
  await start('drained', ['last']);
  mongoProxy.hold('cycle_history');
  const answer = user.sign('drained', 'a').catch((error) => error);
  await until(mongoProxy.waiting);
  const draining = [gateway, approvals];
  const ended = Promise.all(draining.map((replica) => replica.stop('SIGTERM')));
  for (const { url } of draining)
    await until(() =>
      fetch(`${url}/health/ready`).then(
        ({ ok }) => !ok,
        () => true,
      ),
    );
  mongoProxy.release();
  expect(await answer).toMatchObject({ status: 201 });
  expect(await ended).toEqual([0, 0]);
  expect(draining.map((replica) => replica.logged().at(-1).msg)).toEqual(['stopped', 'stopped']);
  expect(await outboxIsEmpty()).toBe(true);
});
