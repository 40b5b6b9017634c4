import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '../../dist/libs/database/src/database.js';
import { approval, client } from '../harness/client.js';
import { partitionOf } from '../harness/kafka.js';
import { until } from '../harness/wait.js';

/** Long enough for a machine that is short of CPU. The run reports its times, and asserts none. */
export const PATIENCE_MS = 240_000;

/** Watches a deployment from outside, as its users and its operator do. */
export class Observer {
  #probes = 0;

  constructor(app, kafka, subscriptions) {
    Object.assign(this, { app, kafka, subscriptions });
  }

  /** Waits until each gateway has had a command decided on each partition. */
  async untilDeciding() {
    const partitions = Array.from({ length: Number(this.app.env.KAFKA_PARTITIONS) }, (_, at) => at);
    const create = ({ url }, partition) =>
      until(async () => {
        const cycle = { id: this.#idOn(partition), approvals: [approval('a', ['nobody'])] };
        return (
          (await client(url, this.app.admin.token).post('/v1/cycles', cycle)).status === 201 || sleep(200)
        );
      }, PATIENCE_MS);
    await Promise.all(
      this.app.of('gateway').flatMap((gateway) => partitions.map((partition) => create(gateway, partition))),
    );
  }

  /** Waits until every consumer group has caught up, and every replica says that it is ready. */
  async untilRecovered() {
    await this.kafka.untilConsumed(this.subscriptions, PATIENCE_MS);
    await Promise.all(
      this.app.all.map((replica) => untilReadiness(replica, ({ status }) => status === 'ready')),
    );
  }

  /** Waits until every replica reports that this readiness check fails. */
  async untilFailing(check) {
    // A replica that is being restarted cannot start during the outage, and reports nothing.
    const reports = (replica) => async () =>
      replica.restarting || (await readinessOf(replica)).checks[check] === false || sleep(200);
    await Promise.all(this.app.all.map((replica) => until(reports(replica), PATIENCE_MS)));
  }

  /** Throws if the first read after a failover misses a write that was acknowledged just before it. */
  async checkLastWriteSurvives(failOver) {
    const database = await Database.connect(this.app.env.MONGO_URL);
    try {
      const writes = database.db.collection('last_writes');
      const { insertedId } = await until(() => writes.insertOne({}), PATIENCE_MS);
      await failOver();
      const found = await until(() => writes.find({ _id: insertedId }).toArray(), PATIENCE_MS);
      if (found.length === 0) throw new Error('a read after the election missed an acknowledged write');
    } finally {
      await database.onApplicationShutdown();
    }
  }

  /** Returns a function that waits until a replica has logged, from now on, a line with all of these texts. */
  watchLogs() {
    const lengths = new Map(this.app.all.map(({ run }) => [run, run.stdout.length]));
    const lines = () =>
      this.app.all.flatMap(({ run }) => run.stdout.slice(lengths.get(run) ?? 0).split('\n'));
    return (...texts) =>
      until(
        () => lines().some((line) => texts.every((text) => line.includes(text))) || sleep(200),
        PATIENCE_MS,
      );
  }

  #idOn(partition) {
    for (;;) {
      const id = `probe-${++this.#probes}`;
      if (partitionOf(id, this.app.env.KAFKA_PARTITIONS) === partition) return id;
    }
  }
}

async function readinessOf({ url }) {
  return (await fetch(`${url}/health/ready`, { signal: AbortSignal.timeout(5_000) })).json();
}

function untilReadiness(replica, holds) {
  return until(async () => holds(await readinessOf(replica)) || sleep(200), PATIENCE_MS);
}
