// npm run bench:pipeline [-- throughput latency readings scale]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import mongoose from 'mongoose';
import { approval } from '../harness/client.js';
import { isolatedEnv } from '../harness/instance.js';
import { cloudEvent, ExternalKafkaClient, signOffEvent } from '../harness/kafka.js';
import { writeExchangeFile } from '../harness/step-files.js';
import { until } from '../harness/wait.js';
import {
  approve,
  atRate,
  idleCpuPercent,
  createAll,
  cycleOf,
  idsOf,
  throughputMeter,
  SERVICES,
  waitUntilIdle,
  signOffsFor,
  STEPS,
} from './load.js';
import { describeMachine, median, percentile, reportTarget, measureCpuSteal } from './measure.js';
import { peakMb, withLocalServers, withServices } from './servers.js';

const CYCLES = 5_000;
const RUNS = ['first', 'second', 'third'];

/** Starts the baseline consumer. Its `run` signs off new cycles, and returns sign-offs per second. */
async function bareConsumer(servers) {
  const env = isolatedEnv(servers);
  const externalKafka = new ExternalKafkaClient(env.KAFKA_BROKERS, env.COUNTERSIGN_PREFIX);
  await (
    await externalKafka.admin()
  ).createTopics({
    waitForLeaders: false,
    topics: ['sign-offs', 'events'].map((name) => ({
      topic: `${env.COUNTERSIGN_PREFIX}.${name}`,
      numPartitions: 6,
    })),
  });
  const send = await throughputMeter(externalKafka, 'sign-off.recorded');
  const consumer = fork(new URL('bare-consumer.js', import.meta.url), { env });
  const [mongo] = await Promise.all([
    mongoose.mongo.MongoClient.connect(env.MONGO_URL),
    once(consumer, 'message'),
  ]);
  return {
    async run(ids) {
      await mongo
        .db()
        .collection('cycles')
        .insertMany(
          ids.map((id) => ({ _id: id, version: 1, ...cycleOf(id, { status: 'not_yet_approved' }) })),
        );
      return send('sign-offs', signOffsFor(ids));
    },
    close: () => Promise.all([consumer.kill(), mongo.close(), externalKafka.close()]),
  };
}

const BENCHMARKS = {
  async throughput(servers) {
    const baseline = await bareConsumer(servers);
    await withServices(servers, SERVICES, async (app) => {
      await Promise.all(STEPS.map((step) => app.user(step)));
      const send = await throughputMeter(app.externalKafka, 'sign-off.recorded');
      const [rates, bare] = [[], []];
      // The pipeline and the baseline alternate, so that drift in the machine's speed affects both.
      for (const run of RUNS) {
        await createAll(
          app,
          idsOf(run, CYCLES).map((id) => cycleOf(id)),
        );
        await waitUntilIdle(app);
        rates.push(await send('sign-offs', signOffsFor(idsOf(run, CYCLES))));
        await waitUntilIdle(app);
        bare.push(await baseline.run(idsOf(run, CYCLES)));
      }
      const db = await app.database();
      const approved = await db.collection('cycles').countDocuments({ status: 'approved' });
      if (approved !== CYCLES * RUNS.length) throw new Error(`only ${approved} cycles are approved`);
      console.log(
        `       sign-offs a second: pipeline ${rates.join(', ')}; bare consumer ${bare.join(', ')}`,
      );
      reportTarget(
        'the pipeline at half of the bare consumer or more',
        `${(median(rates) / median(bare)).toFixed(2)} of it`,
        median(rates) >= median(bare) / 2,
      );

      await db.admin().command({ fsync: 1 });
      const { dataSize, storageSize, indexSize } = await db.stats();
      const each = (bytes) => `${(bytes / approved / 1000).toFixed(1)} kB`;
      console.log(
        `       a finished cycle with its history and notices: ${each(dataSize)}; on disk ${each(storageSize)}, and ${each(indexSize)} of indexes`,
      );
      console.log(
        `       peak MB: ${app.all.map((replica) => `${replica.service} ${peakMb(replica)}`).join(', ')}`,
      );

      const signers = idsOf('signer', 2_000);
      await app.admin.create({
        id: 'hot',
        approvals: idsOf('a', 200).map((id, at) => approval(id, signers.slice(at * 10, at * 10 + 10))),
      });
      await waitUntilIdle(app);
      const hot = signers.map((approver, at) =>
        signOffEvent({ cycleId: 'hot', approvalId: `a-${Math.floor(at / 10)}`, approver }),
      );
      console.log(
        `       one cycle of 200 approvals and 2,000 approvers: ${await send('sign-offs', hot)} sign-offs a second`,
      );
    }).finally(baseline.close);
  },

  latency: (servers) =>
    withServices(servers, SERVICES, async (app) => {
      const users = await Promise.all(STEPS.map((step) => app.user(step)));
      const ids = idsOf('slow', 400);
      await createAll(
        app,
        ids.map((id) => cycleOf(id)),
      );
      await waitUntilIdle(app);
      const turns = STEPS.flatMap((step, at) => ids.map((id) => [users[at], id, step]));
      const stolen = measureCpuSteal();
      const times = (await atRate(50, turns, (turn) => approve(app, ...turn))).slice(2 * ids.length);
      reportTarget(
        'a sign-off over HTTP at 50 a second, p95 under 75 ms',
        `${percentile(times, 0.95).toFixed(0)} ms (median ${median(times).toFixed(0)}; ${stolen()})`,
        percentile(times, 0.95) < 75,
      );
      const idle = await idleCpuPercent(app);
      reportTarget('idle, five services together under 5% of a core', `${idle.toFixed(1)}%`, idle < 5);
    }),

  readings: (servers) =>
    withServices(servers, SERVICES, async (app) => {
      const values = (await app.database()).collection('property_values');
      const reading = (id, count, from) =>
        cloudEvent('reading.submitted', {
          subject: { id },
          property: 'Temperature',
          values: Array.from({ length: count }, (_, at) => ({
            form: 'numeric',
            role: 'actual',
            value: (from + at) % 90,
            unit: 'Cel',
            createdAt: new Date(1.7e12 + (from + at) * 1000).toISOString(),
          })),
        });
      const stored = async (events, count) => {
        const [wanted, started] = [(await values.estimatedDocumentCount()) + count, performance.now()];
        const size = Math.ceil((1000 * events.length) / count);
        for (let from = 0; from < events.length; from += size)
          await app.externalKafka.publish(
            'readings',
            ...events
              .slice(from, from + size)
              .map((event) => ({ key: event.data.subject.id, value: JSON.stringify(event) })),
          );
        await until(async () => (await values.estimatedDocumentCount()) >= wanted, 600_000);
        return Math.round(count / ((performance.now() - started) / 1000));
      };
      const singly = await stored(
        Array.from({ length: 50_000 }, (_, at) => reading(`sensor-${at % 100}`, 1, at)),
        50_000,
      );
      console.log(`       readings a second, one in a message, on 100 properties: ${singly}`);
      const inBulk = await stored(
        Array.from({ length: 1_000 }, (_, at) => reading('long', 1_000, at * 1_000)),
        1e6,
      );
      console.log(`       readings a second, 1,000 in a message, a million on one property: ${inBulk}`);
      await waitUntilIdle(app);
      const [short, long] = [
        await medianReadMs(app.admin, '/v1/properties?subject=sensor-1'),
        await medianReadMs(app.admin, '/v1/properties?subject=long'),
      ];
      reportTarget(
        'reading that property in at most twice the time of one with 500',
        `${long.toFixed(1)} ms against ${short.toFixed(1)}`,
        long <= 2 * short,
      );
    }),

  scale: (servers) =>
    withServices(servers, SERVICES, async (app) => {
      const user = await app.user(STEPS[0]);
      await createAll(
        app,
        idsOf('own', 200).map((id) => cycleOf(id)),
      );
      const paths = ['/v1/inbox', '/v1/cycles', '/v1/items/status?id=own-7&version=A'];
      const rows = [];
      for (const [seed, cycles] of [
        [1, CYCLES - 200],
        [2, CYCLES * 9],
      ]) {
        const { code, stderr } = await app.cli([
          'import',
          writeExchangeFile(join(servers.folder, 'stock.stp'), { cycles, seed }),
        ]);
        if (code !== 0) throw new Error(stderr);
        await waitUntilIdle(app);
        rows.push([]);
        for (const path of paths) rows.at(-1).push(await medianReadMs(user, path));
      }
      paths.forEach((path, at) =>
        reportTarget(
          `${path} at 50,000 cycles in at most twice the time of 5,000`,
          `${rows[1][at].toFixed(1)} ms against ${rows[0][at].toFixed(1)}`,
          rows[1][at] <= 2 * rows[0][at],
        ),
      );
      const status = rows[1].at(-1);
      reportTarget("an item's status under 15 ms at the median", `${status.toFixed(1)} ms`, status < 15);
    }),
};

/** The median of 200 reads, after 100 that warm up. */
async function medianReadMs(user, path) {
  const times = [];
  for (let n = 0; n < 300; n++) {
    const started = performance.now();
    await user.read(path);
    times.push(performance.now() - started);
  }
  return median(times.slice(100));
}

describeMachine();
await withLocalServers(async (servers) => {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS))
    await BENCHMARKS[name](servers);
});
