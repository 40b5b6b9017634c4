import { mkdtempSync, rmSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '../harness/cluster.js';
import { isolatedEnv } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';
import { startSmtpServer } from '../harness/smtp.js';
import { seededRandom } from '../harness/step-files.js';
import { until } from '../harness/wait.js';
import { lostMessages, violations } from './checker.js';
import { ClusterClient } from './cluster-client.js';
import { Observer, PATIENCE_MS } from './observer.js';
import { serverFaults } from './server-faults.js';
import { serviceFaults, SERVICES } from './service-faults.js';
import { Workload } from './workload.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 1);
const ONLY = new RegExp(process.env.FAULT_ONLY ?? '');

const folder = mkdtempSync(join(tmpdir(), 'countersign-faults-'));
const cluster = new Cluster(folder);
let addresses, smtp, app, kafka, workload;
beforeAll(
  async () => ([addresses, smtp] = await Promise.all([cluster.start(), startSmtpServer()])),
  PATIENCE_MS,
);
beforeEach(() => {
  app = new Replicas({
    ...isolatedEnv(addresses),
    KAFKA_PARTITIONS: '3',
    KAFKA_SESSION_MS: '10000',
    COUNTERSIGN_DATA: folder,
    SMTP_URL: smtp.url,
    OUTCOME_WAIT_MS: '5000',
  });
  kafka = new ClusterClient(app.env);
});
afterEach(() => (workload?.abandon(), Promise.all([app.close(), kafka.close()])));
afterAll(async () => {
  await Promise.all([cluster.stop(), smtp.close()]);
  rmSync(folder, { recursive: true, force: true });
});

const report = (line) => process.stdout.write(`${line}\n`);

function shuffled(faults, random) {
  return Object.entries(faults)
    .filter(([name]) => ONLY.test(name))
    .map(([name, inject]) => ({ name, inject, place: random() }))
    .sort((one, other) => one.place - other.place);
}

/** Injects every fault once. Each fault of a server comes together with one of a service. */
async function runRound(observer, random) {
  const ofServers = shuffled(serverFaults(cluster, observer, random), random);
  const ofServices = shuffled(serviceFaults(app, kafka, random), random);
  while (ofServers.length + ofServices.length > 0) {
    const faults = [ofServers.pop(), ofServices.pop()].filter(Boolean);
    await sleep(random() * 500);
    const started = Date.now();
    const notes = await Promise.all(faults.map(({ inject }) => inject()));
    await cluster.untilMembersAreHealthy();
    await Promise.race([workload.finished, observer.untilDeciding().then(() => observer.untilRecovered())]);
    await kafka.untilFullyReplicated(PATIENCE_MS);
    const names = faults.map(({ name }, at) =>
      typeof notes[at] === 'string' ? `${name} (${notes[at]})` : name,
    );
    report(
      `${names.join(' + ')}: ${Math.round((Date.now() - started) / 1000)} s, load ${loadavg()[0].toFixed(1)}`,
    );
  }
}

it(
  `keeps every promise under load and faults, on a cluster with two replicas of each service (seed ${SEED})`,
  async () => {
    await Promise.all([app.addAll([...SERVICES, ...SERVICES]), kafka.connect()]);
    const observer = new Observer(app, kafka, await kafka.subscriptions());
    workload = new Workload(app, kafka, seededRandom(SEED + 1));
    await Promise.all([workload.start(7, 1_500), kafka.startStream()]);
    await observer.untilRecovered();
    const random = seededRandom(SEED);
    for (let round = 0; round < ROUNDS; round++) await runRound(observer, random);
    await Promise.all([workload.stop(), kafka.stopStream()]);

    const streamed = new Set();
    const [events] = await Promise.all([
      app.externalKafka.follow('events'),
      app.externalKafka.follow('stream', (value) => streamed.add(String(value))),
    ]);
    let found = ['never checked'];
    await until(async () => {
      found = [
        ...(await violations(app, workload, events, smtp.mails)),
        ...lostMessages(kafka.acknowledged, streamed),
      ];
      return found.length === 0 || sleep(1_000);
    }, 90_000).catch(() => undefined);
    const { commands, imports, longestWaitMs } = workload;
    report(
      `${commands.length} commands, ${imports.length} imports, ${events.length} events and ${streamed.size} other messages; the longest wait for a command's answer was ${longestWaitMs} ms`,
    );
    expect(found.slice(0, 20)).toEqual([]);
    expect(
      app.all
        .filter(({ run }) => (run.child.exitCode ?? run.child.signalCode) !== null)
        .map(({ run }) => run.stdout.slice(-1000)),
    ).toEqual([]);
  },
  (ROUNDS + 1) * 900_000,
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
  await kafka.connect();
  workload = new Workload(app, kafka, seededRandom(SEED));
  await workload.start(7);
  const noticed = await until(
    async () => (await violations(app, workload, [], [])).find((text) => expected.test(text)) ?? sleep(500),
    60_000,
  );
  await workload.stop();
  expect(noticed).toMatch(expected);
});
