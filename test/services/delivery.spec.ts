import { approval, client, link } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { Replicas } from '../harness/replicas.js';
import { until } from '../harness/wait.js';

let app, events, deadLetters;
beforeAll(async () => {
  app = new Replicas({ ...isolatedEnv(), OUTCOME_WAIT_MS: '15000' });
  await app.addAll(['gateway', 'approvals', 'approvals']);
  [events, deadLetters] = await Promise.all([
    app.externalKafka.follow('events'),
    app.externalKafka.follow('dead-letters'),
  ]);
});
afterAll(() => app.close());

const causedBy = (message) => until(() => events.find(({ causationid }) => causationid === message.id));
const parties = (count, prefix) => Array.from({ length: count }, (_, n) => `${prefix}${n}`);

it('gives a repeat no effect and no refusal', async () => {
  await app.admin.create({ id: 'repeat', approvals: [approval('a', ['x', 'y'])] });
  const [first, second] = ['x', 'y'].map((approver) =>
    signOffEvent({ cycleId: 'repeat', approvalId: 'a', approver }),
  );
  await app.externalKafka.publish('sign-offs', first, first);
  await causedBy(first);
  await app.externalKafka.publish('sign-offs', first, second);
  await causedBy(second);
  const { items } = await app.admin.read('/v1/cycles/repeat/history');
  expect(items.map(({ version, refusal }) => [version, refusal])).toEqual([
    [1, undefined],
    [2, undefined],
    [3, undefined],
  ]);
});

it('tells apart two sources that use the same id', async () => {
  await app.admin.create({ id: 'sources', approvals: [approval('a', ['x', 'y'])] });
  await app.externalKafka.publish(
    'sign-offs',
    ...['x', 'y'].map((approver) =>
      signOffEvent({ cycleId: 'sources', approvalId: 'a', approver }, { id: '1', source: approver }),
    ),
  );
  expect(
    (
      await until(async () =>
        (await app.admin.read('/v1/cycles?status=approved')).items.find(({ id }) => id === 'sources'),
      )
    ).version,
  ).toBe(3);
});

it('reads binary mode, and lets no message claim a user', async () => {
  await app.admin.create({ id: 'binary', approvals: [approval('a', ['x'])] });
  const headers = {
    ce_specversion: '1.0',
    ce_id: 'b-1',
    ce_source: 'admin',
    ce_type: 'countersign.sign-off.submitted',
  };
  const data = {
    cycleId: 'binary',
    approvalId: 'a',
    approver: 'x',
    decision: 'approve',
    actor: { isUser: true },
    type: 'withdraw',
  };
  await app.externalKafka.publish('sign-offs', { headers, value: JSON.stringify(data) });
  expect((await causedBy({ id: 'b-1' })).type).toBe('countersign.sign-off.recorded');
  expect((await app.admin.read('/v1/cycles/binary/history')).items[1].actor).toEqual({
    channel: 'kafka',
    id: 'admin',
    name: 'admin',
    isUser: false,
  });
});

it('sends invalid messages to the dead letters, and handles what comes after it', async () => {
  await app.admin.create({ id: 'rubbish', approvals: [approval('a', ['x'])] });
  const valid = { cycleId: 'rubbish', approvalId: 'a', approver: 'x' };
  const invalid = [
    [null, /empty/],
    ['{"half', /not JSON/],
    [Buffer.from([0xff, 0x00, 0xfe]), /not UTF-8/],
    ['42', /not a JSON object/],
    ['\u0001'.repeat(900_000), /not JSON/],
    [JSON.stringify({ ...signOffEvent(valid), id: 7 }), /'id'/],
    [JSON.stringify(signOffEvent(valid, { type: 'other' })), /'type'/],
    [JSON.stringify(signOffEvent({ ...valid, cycleId: { $ne: null } })), /cycleId/],
    [JSON.stringify(signOffEvent({ ...valid, decision: 'yes' })), /decision/],
    [JSON.stringify(signOffEvent({ ...valid, signedAt: '2026-02-30' })), /signedAt/],
  ];
  const good = signOffEvent(valid);
  await app.externalKafka.publish(
    'sign-offs',
    ...[...invalid.map(([value]) => value), JSON.stringify(good)].map((value) => ({ partition: 0, value })),
  );
  expect((await causedBy(good)).type).toBe('countersign.sign-off.recorded');
  await until(() => deadLetters.length === invalid.length);
  const letters = deadLetters.map(({ data }) => data).sort((one, other) => one.offset - other.offset);
  expect(letters.map(({ reason }) => reason)).toEqual(
    invalid.map(([, reason]) => expect.stringMatching(reason)),
  );
  expect(letters[1]).toMatchObject({
    topic: `${app.env.COUNTERSIGN_PREFIX}.sign-offs`,
    partition: 0,
    value: '{"half',
    truncated: false,
  });
  expect(letters[4].truncated).toBe(true);
});

it('lets twenty approvers sign one approval at once', async () => {
  const names = parties(20, 'crowd');
  const users = await Promise.all(names.map((name) => app.user(name)));
  await app.admin.create({ id: 'crowd', approvals: [approval('a', names)] });
  const answers = await Promise.all(users.map((user) => user.sign('crowd', 'a')));
  expect(answers.map(({ status }) => status)).toEqual(names.map(() => 201));
  expect(await app.admin.read('/v1/cycles/crowd')).toMatchObject({ status: 'approved', version: 21 });
});

it('loses nothing, and keeps events in order, when two replicas hold one cycle', async () => {
  const names = parties(120, 'p');
  await app.admin.create({ id: 'hot', approvals: [approval('a', names)] });
  for (const [n, approver] of names.entries()) {
    await app.externalKafka.publish('sign-offs', {
      partition: n % 2,
      value: JSON.stringify(signOffEvent({ cycleId: 'hot', approvalId: 'a', approver })),
    });
  }
  await until(() =>
    events.find(({ key, type }) => key === 'hot' && type === 'countersign.cycle.status-changed'),
  );
  const firstSeen = [
    ...new Map(events.filter(({ key }) => key === 'hot').map((event) => [event.id, event])).values(),
  ];
  expect(firstSeen.map(({ sequence }) => sequence)).toEqual(firstSeen.map(({ sequence }) => sequence).sort());
  expect(firstSeen.filter(({ type }) => type === 'countersign.sign-off.recorded')).toHaveLength(names.length);
});

it('finds an approval by its item, and never guesses', async () => {
  const items = [{ id: 'BY-ITEM', version: 'A' }];
  await app.admin.create({
    id: 'by-item',
    approvals: ['design', 'quality'].map((purpose) => approval(purpose, ['x'], { purpose, items })),
  });
  const messages = [
    { item: items[0] },
    { item: { id: 'BY-ITEM', version: 'B' } },
    { item: items[0], purpose: 'quality' },
    { cycleId: 'none', approvalId: 'a' },
  ].map((address) => signOffEvent({ approver: 'x', ...address }));
  await app.externalKafka.publish('sign-offs', ...messages);
  const outcomes = await Promise.all(messages.map(causedBy));
  expect(outcomes.map(({ data }) => data.code ?? data.approvalId)).toEqual([
    'ambiguous_approval',
    'unknown_approval',
    'quality',
    'unknown_cycle',
  ]);
});

it('publishes what a dead replica stored and did not publish, under the same ids', async () => {
  await app.admin.create({ id: 'left', approvals: [approval('a', ['x'])] });
  const created = await until(() => events.find(({ key }) => key === 'left'));
  const db = await app.database();
  const entry = await db.collection('cycle_history').findOne({ key: 'left' });
  await db
    .collection('cycle_outbox')
    .insertOne({ _id: 'abandoned', format: 1, at: new Date(0), entries: [entry._id], keys: ['left'] });
  await until(() => events.filter(({ id }) => id === created.id).length > 1);
  expect(events.findLast(({ id }) => id === created.id)).toEqual(created);
});

it('carries a cycle that is larger than a Kafka message', async () => {
  const children = parties(2000, 'part');
  const items = (child) =>
    parties(10, `${child}-item-`).map((id) => ({ id, version: 'A', name: 'One of very many items' }));
  const cycle = await app.admin.create({
    id: 'large',
    approvals: [approval('top'), ...children.map((child) => approval(child, ['x'], { items: items(child) }))],
    relationships: children.map((child) => link('decomposition', 'top', child)),
  });
  expect(cycle.approvals.flatMap((one) => one.items)).toHaveLength(20_000);
  const message = signOffEvent({ cycleId: 'large', approvalId: 'part1999', approver: 'x' });
  await app.externalKafka.publish('sign-offs', message);
  expect((await causedBy(message)).type).toBe('countersign.sign-off.recorded');
});

it('answers 202 while no one decides, and has the outcome at that Location afterwards', async () => {
  const shortWaitGateway = await app.add('gateway', { env: { OUTCOME_WAIT_MS: '50' } });
  const stranger = await app.user('stranger', ['integration']);
  expect(await Promise.all(app.of('approvals').map((replica) => replica.stop()))).toEqual([0, 0]);
  const create = (title) =>
    client(shortWaitGateway.url, app.admin.token).post(
      '/v1/cycles',
      { id: 'late', title, restricted: true, approvals: [approval('a', ['x'])] },
      { 'idempotency-key': 'once' },
    );
  const answers = [
    await create('First'),
    await create('Second'),
    await client(shortWaitGateway.url, stranger.token).sign('late', 'a', { approver: 'y' }),
  ];
  const [first, second, signOff] = answers.map(({ headers }) => headers.get('location'));
  expect([...answers, await app.admin.get(first)].map(({ status }) => status)).toEqual(Array(4).fill(202));
  await app.of('approvals')[0].start();
  await until(async () => (await stranger.get(signOff)).status !== 202);
  expect(await app.admin.read(first)).toMatchObject({ id: 'late', title: 'First', version: 1 });
  expect((await app.admin.get(second)).body.code).toBe('idempotency_key_reused');
  expect((await stranger.get(signOff)).body.code).toBe('unknown_cycle');
});
