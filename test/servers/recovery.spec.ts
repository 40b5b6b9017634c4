import kafkajs from 'kafkajs';
import { countersign } from '../harness/cli.js';
import { approval, client } from '../harness/client.js';
import { isolatedEnv, scratchFolder } from '../harness/instance.js';
import { cloudEvent, signOffEvent } from '../harness/kafka.js';
import { startMongoProxy } from '../harness/mongo-proxy.js';
import { Replicas } from '../harness/replicas.js';
import { exchangeText } from '../harness/step-files.js';
import { until } from '../harness/wait.js';

let app, db, admin, mongoProxy, impatient, approvals;
beforeAll(async () => {
  app = new Replicas({ ...isolatedEnv(), COUNTERSIGN_DATA: scratchFolder(), OUTCOME_WAIT_MS: '60000' });
  mongoProxy = await startMongoProxy(app.env.MONGO_URL);
  await app.add('gateway');
  [approvals, impatient] = await Promise.all([
    app.add('approvals'),
    app.add('gateway', { env: { MONGO_URL: mongoProxy.url, OUTCOME_WAIT_MS: '3000' } }),
    app.addAll(['ingestion', 'properties']),
  ]);
  [db, admin] = await Promise.all([app.database(), app.externalKafka.admin()]);
});
afterEach(() => mongoProxy.release());
afterAll(() => app.close().finally(mongoProxy.close));

const nameOf = (topic) => `${app.env.COUNTERSIGN_PREFIX}.${topic}`;
const create = (id, more = {}) => app.admin.create({ id, approvals: [approval('a', ['x'])], ...more });
const outboxIsEmpty = async () => (await db.collection('cycle_outbox').countDocuments()) === 0;
const loggedByAny = (text) =>
  app.all.flatMap((replica) => replica.logged()).find(({ msg }) => msg.includes(text));

async function limitSize(topic, bytes) {
  const resource = { type: kafkajs.ConfigResourceTypes.TOPIC, name: nameOf(topic) };
  const configEntries = [{ name: 'max.message.bytes', value: String(bytes) }];
  await admin.alterConfigs({ resources: [{ ...resource, configEntries }] });
  await until(async () => {
    const { resources } = await admin.describeConfigs({
      resources: [{ ...resource, configNames: ['max.message.bytes'] }],
    });
    return resources[0].configEntries[0].configValue === String(bytes);
  });
}

describe('topics', () => {
  it('are named in a warning if they have fewer than three replicas', () => {
    expect(loggedByAny('fewer than three replicas')).toMatchObject({
      level: 'warn',
      topics: expect.arrayContaining([nameOf('events')]),
    });
  });

  it('that cannot be created stop the start, which names them and the cause', async () => {
    const env = { ...isolatedEnv(), KAFKA_REPLICATION_FACTOR: '3', PORT: '0' };
    const { code, stderr } = await countersign(['serve', 'properties'], { env });
    expect(code).toBe(1);
    expect(stderr).toContain(`${env.COUNTERSIGN_PREFIX}.events`);
    expect(stderr).toMatch(/INVALID_REPLICATION_FACTOR.*lower KAFKA_REPLICATION_FACTOR/);
  });

  it('are created again after a deletion, and are then consumed from their start', async () => {
    for (const id of ['before-1', 'before-2', 'before-3']) await create(id);
    await admin.deleteTopics({ topics: ['internal.commands', 'events'].map(nameOf) });
    await until(async () => (await app.admin.get('/health/ready')).body.checks.kafka === false);
    const ids = Array.from({ length: 8 }, (_, at) => `after-${at}`);
    expect((await Promise.all(ids.map((id) => create(id)))).map(({ id }) => id)).toEqual(ids);
    expect(await until(() => loggedByAny('topics were deleted'))).toMatchObject({
      level: 'error',
      topics: expect.arrayContaining([nameOf('internal.commands')]),
    });
    const events = await app.externalKafka.follow('events');
    await until(() => ids.every((id) => events.some(({ key }) => key === id)));
    await until(async () => (await app.admin.get('/health/ready')).status === 200);
  });

  it('with a limit of 256 kB get every event, and carry a larger command', async () => {
    await Promise.all(['events', 'internal.commands'].map((topic) => limitSize(topic, 256_000)));
    const events = await app.externalKafka.follow('events');
    const parties = Array.from({ length: 1500 }, (_, at) => `${'party'.repeat(38)}-${at}`);
    const cycle = await create('wide', { approvals: [approval('a', parties)] });
    expect(cycle.approvals[0].approvers).toHaveLength(parties.length);
    await until(outboxIsEmpty);
    const { _id, body } = await db.collection('cycle_history').findOne({ key: 'wide' });
    const ids = () => [...new Set(events.filter(({ key }) => key === 'wide').map(({ id }) => id))];
    const expected = JSON.parse(body).events.map((_, n) => `${_id}-${n}`);
    await until(() => ids().length === expected.length);
    expect(ids()).toEqual(expected);
    expect(approvals.logged()).toContainEqual(
      expect.objectContaining({ topic: nameOf('events'), level: 'warn' }),
    );
  });

  it('get the truncated form of an event that is over their limit', async () => {
    await limitSize('events', 256_000);
    const events = await app.externalKafka.follow('events');
    const first = await db.collection('cycle_history').findOne({ key: 'before-1' });
    const data = { message: 'x'.repeat(400_000) };
    const body = JSON.stringify({ ...JSON.parse(first.body), events: [{ type: 'sign-off.refused', data }] });
    await db.collection('cycle_history').insertOne({ ...first, _id: 'large', key: 'large', body });
    await db
      .collection('cycle_outbox')
      .insertOne({ _id: 'large', format: 1, at: new Date(0), entries: ['large'], keys: ['large'] });
    const event = await until(() => events.find(({ key }) => key === 'large'));
    expect(event.data).toMatchObject({ cycleId: 'large', shortened: true });
    await until(outboxIsEmpty);
  });
});

describe('when MongoDB hangs, a caller is answered', () => {
  const caller = () => client(impatient.url, app.admin.token);

  it('with 503 if a read hangs, or a command has not been sent', async () => {
    mongoProxy.hold('users');
    const unsent = { id: 'unsent', approvals: [approval('a', ['x'])] };
    const answers = await Promise.all([caller().get('/v1/users'), caller().post('/v1/cycles', unsent)]);
    expect(answers.map(({ status, body }) => [status, body.code])).toEqual(
      Array(2).fill([503, 'unavailable']),
    );
  });

  it('with 202 once its command has been sent', async () => {
    mongoProxy.hold('cycle_history');
    const { status, headers } = await caller().post('/v1/cycles', {
      id: 'sent',
      approvals: [approval('a', ['x'])],
    });
    expect(status).toBe(202);
    await until(async () => (await app.admin.read(headers.get('location'))).id === 'sent');
  });

  it('with 503 during an export, if MongoDB answers nothing at all', async () => {
    mongoProxy.hold('$db');
    expect((await caller().get('/v1/cycles/before-2/export?format=ap242')).status).toBe(503);
  });
});

describe('an import', () => {
  const importOf = (id, state) =>
    until(async () => {
      const found = await app.admin.read(`/v1/imports/${id}`);
      return found.state === state && found;
    }, 90_000);

  it('whose commands were lost is resumed', async () => {
    const file = exchangeText({ cycles: 5 });
    await approvals.stop();
    const { id } = await app.admin.callOrThrow('POST', '/v1/imports?name=lost.stp', file);
    await until(() => db.collection('imports').findOne({ _id: id, state: 'applying' }));
    const topic = nameOf('internal.imported-cycles');
    const ends = await admin.fetchTopicOffsets(topic);
    await admin.deleteTopicRecords({ topic, partitions: ends.filter(({ high }) => high !== '0') });
    await approvals.start();
    await importOf(id, 'done');
    expect((await app.admin.read(`/v1/cycles?import=${id}`)).items).toHaveLength(5);
    expect(loggedByAny('an import was stuck, and is resumed')).toMatchObject({ messageId: `${id}-1` });
  });

  it('whose announcement was lost is read', async () => {
    const { id } = await app.admin.import(exchangeText({ cycles: 2, seed: 2 }));
    const createdAt = new Date(Date.now() - 30_000);
    await db.collection('imports').deleteOne({ _id: id });
    await db
      .collection('uploads')
      .updateOne({ _id: id }, { $set: { rank: `${createdAt.toISOString()} ${id}` } });
    expect((await importOf(id, 'done')).counts.cycles).toBe(2);
  });

  it('that stays stuck fails with the reason, and can be uploaded again', async () => {
    const file = exchangeText({ cycles: 2, seed: 3 });
    const events = await app.externalKafka.follow('events');
    const { id } = await app.admin.import(file);
    const stuck = { state: 'applying', commands: 99, resumed: { attempt: 1, times: 3 } };
    await db.collection('imports').updateOne({ _id: id }, { $set: stuck });
    expect((await importOf(id, 'failed')).findings).toMatchObject([{ code: 'import_stuck' }]);
    await until(() => events.some(({ type, key }) => type === 'countersign.import.failed' && key === id));
    expect(await app.admin.import(file)).toMatchObject({ state: 'done', cycles: { length: 2 } });
  });
});

describe('events republish', () => {
  const republish = (...args) => countersign(['events', 'republish', ...args], { env: app.env });

  it('publishes the events of a period again, unchanged, for every history', async () => {
    const events = await app.externalKafka.follow('events');
    const causedBy = (message) => until(() => events.find(({ causationid }) => causationid === message.id));
    await create('again');
    const signOff = signOffEvent({ cycleId: 'again', approvalId: 'a', approver: 'x' });
    const values = [{ form: 'numeric', role: 'actual', value: 1, unit: 'kg' }];
    const reading = cloudEvent('reading.submitted', { subject: { id: 'part' }, property: 'Mass', values });
    await app.externalKafka.publish('sign-offs', signOff);
    const { time: from } = await causedBy(signOff);
    await app.externalKafka.publish('readings', reading);
    const { time: to } = await causedBy(reading);
    await create('later');
    await until(() => events.some(({ key }) => key === 'later'));
    const causes = [signOff.id, reading.id];
    const originals = events.filter(({ causationid }) => causes.includes(causationid));
    const seen = events.length;

    const { code, stdout } = await republish('--from', from, '--to', to);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`cycle: ${originals.length - 1} events`)]);
    const repeats = () => events.slice(seen).filter(({ key }) => key !== 'later');
    await until(() => repeats().length >= originals.length);
    expect(repeats()).toEqual(expect.arrayContaining(originals));
    expect(repeats()).toHaveLength(originals.length);
    const histories = (await db.listCollections().toArray()).flatMap(
      ({ name }) => /^(.*)_history$/.exec(name)?.[1] ?? [],
    );
    expect(stdout.match(/^\w+(?=:)/gm).sort()).toEqual(histories.sort());
  });

  it('refuses what is not a time', async () => {
    expect(await republish('--from', 'yesterday')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--from must be a date or a time'),
    });
  });
});
