import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { until } from '../harness/wait.js';
import { PATIENCE_MS } from './observer.js';

export const SERVICES = ['gateway', 'ingestion', 'approvals', 'properties', 'notifications'];

/** Returns the faults of the services and of Redis by name. Each resolves once what it stopped is running again. */
export function serviceFaults(app, kafka, random) {
  const anyOf = (replicas) => replicas[Math.floor(random() * replicas.length)];
  return {
    ...Object.fromEntries(
      SERVICES.map((service) => [`kill -9 ${service}`, () => restart([anyOf(app.of(service))], 'SIGKILL')]),
    ),
    'restart a replica': () => restart([anyOf(app.all)], 'SIGTERM'),
    async 'wipe Redis'() {
      const redis = new Redis(app.env.REDIS_URL);
      await redis.flushall();
      await redis.quit();
    },
    async 'freeze a consumer past its session'() {
      const { child } = anyOf(app.of('approvals')).run;
      child.kill('SIGSTOP');
      await sleep(Number(app.env.KAFKA_SESSION_MS) + 3_000);
      child.kill('SIGCONT');
    },
    /** A consumer whose group is gone starts at the oldest message. Only an empty group can be deleted. */
    'replay every topic from its start': () =>
      restart(
        app.all.filter(({ service }) => service !== 'gateway'),
        'SIGTERM',
        () => until(async () => (await deleteGroups(kafka)) === 0 || sleep(200), PATIENCE_MS),
      ),
  };
}

async function restart(replicas, signal, meanwhile) {
  for (const replica of replicas) replica.restarting = true;
  const codes = await Promise.all(replicas.map((replica) => replica.stop(signal)));
  if (signal === 'SIGTERM' && codes.some((code) => code !== 0))
    throw new Error(`SIGTERM ended the services with ${codes}`);
  await meanwhile?.();
  await Promise.all(replicas.map(startOnceReachable));
  for (const replica of replicas) replica.restarting = false;
}

/** A service does not start while Kafka or MongoDB is down, and its supervisor starts it again. */
function startOnceReachable(replica) {
  return replica.start().catch((error) => {
    if (!/ended: countersign: (Kafka|MongoDB)/.test(error.message)) throw error;
    return startOnceReachable(replica);
  });
}

async function deleteGroups(kafka) {
  const ids = (await kafka.subscriptions()).map(({ group, topic }) =>
    kafka.connection.groupIdOf(group, topic),
  );
  if (ids.length > 0) await kafka.connection.withNewAdmin((admin) => admin.deleteGroups(ids));
  return ids.length;
}
