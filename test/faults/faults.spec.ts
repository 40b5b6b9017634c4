import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LocalServers } from '../../dist/apps/cli/src/local/local-servers.js';
import { isolatedEnv } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';
import { startSmtpServer } from '../harness/smtp.js';
import { seededRandom } from '../harness/step-files.js';
import { until } from '../harness/wait.js';
import { violations } from './checker.js';
import { faultsFor, SERVICES } from './faults.js';
import { Workload } from './workload.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 1);

const folder = mkdtempSync(join(tmpdir(), 'countersign-faults-'));
const servers = new LocalServers(folder, {}, () => undefined);
let addresses, smtp, app, workload;
beforeAll(async () => ([addresses, smtp] = await Promise.all([servers.start(), startSmtpServer()])));
beforeEach(
  () =>
    void (app = new Replicas({
      ...isolatedEnv(addresses),
      COUNTERSIGN_DATA: folder,
      SMTP_URL: smtp.url,
      OUTCOME_WAIT_MS: '3000',
    })),
);
afterEach(() => (workload?.abandon(), app.close()));
afterAll(async () => {
  await Promise.all([servers.stop('SIGKILL'), smtp.close()]);
  rmSync(folder, { recursive: true, force: true });
});

it(
  `keeps every promise under load and faults, with two replicas of each service (seed ${SEED})`,
  async () => {
    const random = seededRandom(SEED);
    await app.addAll([...SERVICES, ...SERVICES]);
    workload = new Workload(app, seededRandom(SEED + 1));
    await workload.start(7);
    const done = [];
    for (let round = 0; round < ROUNDS; round++) {
      const shuffled = Object.entries(faultsFor(app, servers, random))
        .map((fault) => [random(), ...fault])
        .sort(([one], [other]) => one - other);
      for (const [, name, inject] of shuffled) {
        // Waits until the system takes commands again before injecting the next fault.
        const [before, started] = [workload.commands.length, Date.now()];
        await Promise.race([workload.finished, until(() => workload.commands.length > before + 20, 100_000)]);
        await sleep(random() * 500);
        const injectedAt = Date.now();
        await inject();
        done.push(
          `${name} (${Math.round((injectedAt - started) / 1000)} s before, ${Math.round((Date.now() - injectedAt) / 1000)} s during)`,
        );
      }
    }
    await workload.stop();
    const events = await app.externalKafka.follow('events');
    let found = ['never checked'];
    await until(
      async () => (found = await violations(app, workload, events, smtp.mails)).length === 0 || sleep(1_000),
      90_000,
    ).catch(() => undefined);
    process.stdout.write(
      `${workload.commands.length} commands and ${events.length} events, through: ${done.join(', ')}\n`,
    );
    expect(found.slice(0, 20)).toEqual([]);
    expect(
      app.all
        .filter(({ run }) => (run.child.exitCode ?? run.child.signalCode) !== null)
        .map(({ run }) => run.stdout.slice(-1000)),
    ).toEqual([]);
  },
  ROUNDS * 600_000,
);

it.each([
  ['dedupe', /^exactly once: .* has 2 entries/],
  ['the version check', /^replay: /],
])('notices when %s is taken out', async (safeguard, expected) => {
  await Promise.all([
    app.add('gateway'),
    app.add('approvals', {
      nodeArgs: ['--import', './test/faults/disable-safeguard.js'],
      env: { DISABLED_SAFEGUARD: safeguard },
    }),
  ]);
  // This index is a second guard against a lost update.
  if (safeguard !== 'dedupe')
    await (await app.database()).collection('cycle_history').dropIndex('key_1_sequence_1');
  workload = new Workload(app, seededRandom(SEED));
  await workload.start(7);
  const noticed = await until(
    async () => (await violations(app, workload, [], [])).find((text) => expected.test(text)) ?? sleep(500),
    60_000,
  );
  await workload.stop();
  expect(noticed).toMatch(expected);
});
