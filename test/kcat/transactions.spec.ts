import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { approval } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { Replicas } from '../harness/replicas.js';
import { until } from '../harness/wait.js';

/** The key of an abort marker, and of any record that is keyed by the integer 0. */
const ZERO_KEY = Buffer.alloc(4);

/** A letter writes a record as that producer, and `0` gives it the zero key. `+` commits, and `-` aborts. */
const STORIES = {
  'aborts in the opposite order of their first records': 'A B B- A-',
  'a zero key in an aborted transaction': 'A A0 A A-',
  'a zero key in a committed transaction': 'A B0 A B+ A-',
  'one producer that aborts, commits and aborts': 'A A- A0 A A+ A A-',
  'a commit among aborts': 'A B C B C- B+ B A A- B-',
};

let app, admin, producers;
beforeAll(async () => {
  app = new Replicas(isolatedEnv());
  await app.addAll(['gateway', 'approvals']);
  admin = await app.externalKafka.admin();
  producers = {};
  for (const name of 'ABC') producers[name] = await app.externalKafka.transactional();
});
afterAll(() => app?.close());

/** Plays a story on partition 0, with `valueAt(step)` as each value. Gives the steps whose records were committed. */
async function play(story, topic, valueAt) {
  const open = new Map();
  const committed = [];
  for (const [step, [name, action]] of story.split(' ').entries()) {
    if (!open.has(name)) open.set(name, { transaction: await producers[name].transaction(), steps: [] });
    const { transaction, steps } = open.get(name);
    if (action === '+' || action === '-') {
      await (action === '+' ? transaction.commit() : transaction.abort());
      if (action === '+') committed.push(...steps);
      open.delete(name);
    } else {
      const key = action === '0' ? ZERO_KEY : null;
      await transaction.send({ topic, messages: [{ partition: 0, key, value: valueAt(step) }] });
      steps.push(step);
    }
  }
  return committed.sort((one, other) => one - other);
}

function readCommitted(topic, offset = 'beginning') {
  const options = ['-C', '-e', '-q', '-p', '0', '-o', offset, '-X', 'isolation.level=read_committed'];
  const text = execFileSync('kcat', ['-b', app.env.KAFKA_BROKERS, '-t', topic, ...options], {
    encoding: 'utf8',
  });
  return text.split('\n').filter(Boolean);
}

it('records the committed sign-offs and no others, and commits its offset past the last marker', async () => {
  const topic = `${app.env.COUNTERSIGN_PREFIX}.sign-offs`;
  const groupId = `${app.env.COUNTERSIGN_PREFIX}.approvals.sign-offs`;
  const story = Object.values(STORIES).join(' ');
  const approvers = story.split(' ').map((_, step) => `p${step}`);
  await app.admin.create({ id: 'c', approvals: [approval('a', approvers)] });
  const valueAt = (step) =>
    JSON.stringify(signOffEvent({ cycleId: 'c', approvalId: 'a', approver: approvers[step] }));
  const committed = (await play(story, topic, valueAt)).map((step) => approvers[step]);
  // Each step takes one offset: a record or a marker.
  await until(async () => {
    const [{ partitions }] = await admin.fetchOffsets({ groupId, topics: [topic] });
    return partitions.some(({ offset }) => Number(offset) === approvers.length);
  });
  const { approvals } = await app.admin.read('/v1/cycles/c');
  const signed = approvals[0].approvers.filter(({ decision }) => decision).map(({ party }) => party.id);
  expect(signed).toEqual(committed);
  expect(readCommitted(topic).map((line) => JSON.parse(line).data.approver)).toEqual(committed);
});

describe('a consumer reads what librdkafka reads', () => {
  let topic, committed, steps;
  beforeAll(async () => {
    topic = `${app.env.COUNTERSIGN_PREFIX}.interleaved`;
    await admin.createTopics({ topics: [{ topic }], waitForLeaders: false });
    await until(() => admin.fetchTopicOffsets(topic));
    const turn = fc.tuple(
      fc.constantFrom(...'ABC'),
      fc.constantFrom('', '0'),
      fc.constantFrom('', '', '+', '-'),
    );
    const random = fc
      .sample(turn, { seed: 7, numRuns: 40 })
      .map(([name, key, end]) => `${name}${key}${end && ` ${name}${end}`}`);
    const story = [...Object.values(STORIES), ...random, 'A B C C- B+ A-'].join(' ');
    steps = story.split(' ').length;
    committed = (await play(story, topic, String)).map(String);
    await until(() => readCommitted(topic).length === committed.length);
  });

  // A fetch always returns at least one batch, so a limit of one byte ends a fetch after every record.
  it.each([1, 250, 1_000_000])('in fetches of up to %d bytes', async (maxBytesPerPartition) => {
    const consumer = app.externalKafka.kafka.consumer({
      groupId: randomUUID(),
      maxBytesPerPartition,
      maxWaitTimeInMs: 100,
    });
    const values = [];
    let next = 0;
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload }) => (next = Number(payload.lastOffset) + 1));
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({ eachMessage: async ({ message }) => void values.push(String(message.value)) });
    await until(() => next === steps).finally(() => consumer.disconnect());
    expect(values).toEqual(readCommitted(topic));
    expect(values).toEqual(committed);
  });
});
