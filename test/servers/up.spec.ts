import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { freePort } from '../../dist/apps/cli/src/local/ports.js';
import { endProcess, isRunning } from '../../dist/apps/cli/src/local/processes.js';
import { countersign, launch } from '../harness/cli.js';
import { scratchFolder } from '../harness/instance.js';
import { until } from '../harness/wait.js';

let folder, port, run;
const seen = [];
const serverProcesses = () =>
  ['kafka', 'mongodb', 'redis'].map(
    (name) => JSON.parse(readFileSync(join(folder, name, 'process.json'), 'utf8')).process,
  );

async function up() {
  run = launch(['up', '--example', '--data', folder, '--port', String(port)], { detached: true });
  await until(() => run.stdout.includes('Ctrl-C') || run.child.exitCode !== null, 100_000);
  expect(run.child.exitCode === null || run.stderr).toBe(true);
  await until(() => existsSync(join(folder, 'local.json')));
  seen.push(...serverProcesses());
}

beforeAll(async () => {
  [folder, port] = [scratchFolder(), await freePort()];
});
afterAll(async () => {
  run?.child.kill('SIGKILL');
  await Promise.all(seen.map((server) => endProcess(server, 'SIGKILL')));
});

it('starts its own servers, recovers from a hard kill, and leaves nothing behind on Ctrl-C', async () => {
  await up();
  expect(statSync(join(folder, 'local.json')).mode & 0o777).toBe(0o600);
  await until(() => readdirSync(join(folder, 'mail')).some((name) => /^design@.*\.eml$/.test(name)));
  const suggested = /countersign (sign .*)/.exec(run.stdout)[1].split(' ');
  expect((await countersign(suggested)).code).toBe(0);
  expect(await countersign(['up', '--data', folder, '--port', String(await freePort())])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('already running'),
  });

  const webhookKey = () => readFileSync(join(folder, 'webhooks.key'), 'utf8');
  const firstKey = webhookKey();
  const leftOver = serverProcesses();
  run.child.kill('SIGKILL');
  await run.ended;
  await endProcess(leftOver[1], 'SIGKILL');
  expect(leftOver.map(isRunning)).toEqual([true, false, true]);
  const portHolder = createServer().listen(
    JSON.parse(readFileSync(join(folder, 'mongodb/process.json'), 'utf8')).ports[0],
    '127.0.0.1',
  );
  await up().finally(() => portHolder.close());
  expect(leftOver.map(isRunning)).toEqual([false, false, false]);
  expect((await countersign(suggested)).stderr).toContain('already_signed');
  expect(webhookKey()).toBe(firstKey);

  // A terminal sends Ctrl-C to the whole process group.
  process.kill(-run.child.pid, 'SIGINT');
  expect(await run.ended).toBe(0);
  expect(serverProcesses().map(isRunning)).toEqual([false, false, false]);
  expect(existsSync(join(folder, 'local.json'))).toBe(false);
}, 240_000);

it('says in one sentence that its port is taken', async () => {
  const portHolder = createServer().listen(port, '127.0.0.1');
  const { code, stderr } = await countersign([
    'up',
    '--data',
    scratchFolder(),
    '--port',
    String(port),
  ]).finally(() => portHolder.close());
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/^countersign: Port \d+ is taken: .* --port .*\n$/),
  ]);
});

it('says what to install when a prerequisite is missing', async () => {
  const env = { PATH: '', MONGO_URL: 'mongodb://127.0.0.1:1', REDIS_URL: 'redis://127.0.0.1:1' };
  const { code, stderr } = await countersign(['up', '--data', scratchFolder(), '--port', String(port)], {
    env,
  });
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining('Kafka needs Java 17 or later on the PATH: install it, or set KAFKA_BROKERS.'),
  ]);
});

it('names every setting that is wrong, and none of their values', async () => {
  const { code, stderr } = await countersign(['serve', 'approvals'], {
    env: { MONGO_URL: 'user:hunter2@db', REDIS_URL: 'redis://127.0.0.1:1' },
  });
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/KAFKA_BROKERS must be set.*MONGO_URL must look like/),
  ]);
  expect(stderr).not.toContain('hunter2');
});
