import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { until } from '../harness/wait.js';

export const SERVICES = ['gateway', 'ingestion', 'approvals', 'properties', 'notifications'];

/** Returns the faults by name. Each resolves once the process that it stopped is running again. */
export function faultsFor(app, servers, random) {
  const oneOf = (service) => app.of(service)[Math.floor(random() * 2)];
  const restart = (replica) => replica.stop('SIGKILL').then(() => replica.start());
  const [approvals] = app.of('approvals');
  const outage = async (server) => {
    await server.stop('SIGKILL');
    // The readiness check must report the outage.
    await until(async () => (await fetch(`${approvals.url}/health/ready`)).status === 503, 10_000);
    await server.start();
  };
  return {
    ...Object.fromEntries(SERVICES.map((service) => [`kill -9 ${service}`, () => restart(oneOf(service))])),
    'restart Kafka': () => outage(servers.kafka),
    'restart MongoDB': () => outage(servers.mongo),
    async 'wipe Redis'() {
      const redis = new Redis(app.env.REDIS_URL);
      await redis.flushall();
      await redis.quit();
    },
    async 'pause a consumer past its session'() {
      const { child } = oneOf('approvals').run;
      child.kill('SIGSTOP');
      await sleep(Number(app.env.KAFKA_SESSION_MS) + 3_000);
      child.kill('SIGCONT');
    },
    /** A consumer whose group is gone starts at the oldest message. Only an empty group can be deleted. */
    async 'replay every topic from its start'() {
      const consumers = app.all.filter(({ service }) => service !== 'gateway');
      const ended = await Promise.all(consumers.map((replica) => replica.stop('SIGTERM')));
      if (ended.some((code) => code !== 0)) throw new Error(`SIGTERM ended the services with ${ended}`);
      const admin = await app.externalKafka.admin();
      const own = async () =>
        (await admin.listGroups()).groups
          .map(({ groupId }) => groupId)
          .filter((id) => id.startsWith(app.env.COUNTERSIGN_PREFIX));
      await until(async () => {
        const groups = await own();
        return groups.length === 0 || admin.deleteGroups(groups).then(() => false);
      });
      await Promise.all(consumers.map((replica) => replica.start()));
    },
  };
}
