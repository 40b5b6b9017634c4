import { execFileSync } from 'node:child_process';
import { approval } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { signOffEvent } from '../harness/kafka.js';
import { Replicas } from '../harness/replicas.js';
import { until } from '../harness/wait.js';

let app;
beforeAll(async () => {
  execFileSync('kcat', ['-V']);
  app = new Replicas(isolatedEnv());
  await app.addAll(['gateway', 'approvals']);
});
afterAll(() => app?.close());

const kcat = (topic, args, input) =>
  execFileSync(
    'kcat',
    ['-b', app.env.KAFKA_BROKERS, '-t', `${app.env.COUNTERSIGN_PREFIX}.${topic}`, ...args],
    { input, encoding: 'utf8' },
  );
const approved = (id) => until(async () => (await app.admin.read(`/v1/cycles/${id}`)).status === 'approved');

// librdkafka sends a batch uncompressed unless that saves space, so each has many alike messages.
it.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])(
  'takes sign-offs with no key and %s compression',
  async (codec) => {
    const approvers = Array.from({ length: 50 }, (_, n) => `approver-${n}`);
    await app.admin.create({ id: codec, approvals: [approval('a', approvers)] });
    kcat(
      'sign-offs',
      ['-P', '-z', codec],
      approvers
        .map((approver) => `${JSON.stringify(signOffEvent({ cycleId: codec, approvalId: 'a', approver }))}\n`)
        .join(''),
    );
    await approved(codec);
    expect((await app.admin.read(`/v1/cycles/${codec}`)).version).toBe(51);
  },
);

it('takes binary mode, and gives events that kcat can read', async () => {
  await app.admin.create({ id: 'binary', approvals: [approval('a', ['x'])] });
  const headers = [
    'ce_specversion=1.0',
    'ce_id=k-1',
    'ce_source=kcat',
    'ce_type=countersign.sign-off.submitted',
  ].flatMap((header) => ['-H', header]);
  kcat(
    'sign-offs',
    ['-P', ...headers],
    JSON.stringify({ cycleId: 'binary', approvalId: 'a', approver: 'x', decision: 'approve' }),
  );
  const events = () =>
    kcat('events', ['-C', '-e', '-q'])
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  expect((await until(() => events().find(({ causationid }) => causationid === 'k-1'))).type).toBe(
    'countersign.sign-off.recorded',
  );
});

it('runs the example script', async () => {
  await app.admin.create({ id: 'example', approvals: [approval('a', ['x'])] });
  execFileSync('examples/publish-sign-off.sh', ['example', 'a', 'x'], {
    env: { ...process.env, ...app.env },
  });
  await approved('example');
  expect((await app.admin.read('/v1/cycles/example')).approvals[0].approvers[0].channel).toBe('kafka');
});
