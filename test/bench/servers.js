import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import globalSetup from '../harness/global-setup.js';
import globalTeardown from '../harness/global-teardown.js';
import { isolatedEnv, testServers } from '../harness/instance.js';
import { Replicas } from '../harness/replicas.js';

export async function withLocalServers(work) {
  await globalSetup();
  try {
    return await work(testServers());
  } finally {
    await globalTeardown();
  }
}

/** Runs `work` with each service as its own process, on a new database and topics, with default settings. */
export async function withServices(servers, services, work, env = {}) {
  const { KAFKA_PARTITIONS, KAFKA_SESSION_MS, MAIL_SETTLE_MS, ...addresses } = isolatedEnv(servers);
  const app = new Replicas({ ...addresses, COUNTERSIGN_DATA: servers.folder, LOG_LEVEL: 'warn', ...env });
  // PROFILE=folder saves a CPU profile of each service. At a shorter interval, the services never look idle.
  const nodeArgs = process.env.PROFILE
    ? ['--cpu-prof', '--cpu-prof-interval=4000', '--cpu-prof-dir', process.env.PROFILE]
    : [];
  try {
    await app.addAll(services, { nodeArgs });
    return await work(app);
  } finally {
    await app.stop();
    await app.close();
  }
}

/** Returns a replica's peak memory in MB, or its current memory where there is no /proc. */
export function peakMb({ run: { child } }) {
  const status = `/proc/${child.pid}/status`;
  const kilobytes = existsSync(status)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]
    : execFileSync('ps', ['-o', 'rss=', '-p', child.pid]);
  return Math.round(Number(kilobytes) / 1024);
}
