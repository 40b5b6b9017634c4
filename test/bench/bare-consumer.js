// The baseline of bench:pipeline: the storage and messaging that any such service needs, with no rules.
import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import mongoose from 'mongoose';
import { patchKafkajs } from '../../dist/libs/messaging/src/kafka/kafkajs-patches.js';

const BATCH = 500;
const { KAFKA_BROKERS, MONGO_URL, COUNTERSIGN_PREFIX: prefix } = process.env;

patchKafkajs();
const mongo = await mongoose.mongo.MongoClient.connect(MONGO_URL);
const [cycles, history] = await Promise.all(
  ['cycles', 'history'].map((name) => mongo.db().createCollection(name)),
);
const kafka = new kafkajs.Kafka({ brokers: KAFKA_BROKERS.split(','), logLevel: kafkajs.logLevel.NOTHING });
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
const consumer = kafka.consumer({ groupId: prefix, maxWaitTimeInMs: 500 });

async function handle(events) {
  const find = (collection, ids) =>
    collection.find({ _id: { $in: ids } }, { batchSize: BATCH + 1 }).toArray();
  const seen = new Set(
    (
      await find(
        history,
        events.map(({ id }) => id),
      )
    ).map(({ _id }) => _id),
  );
  const fresh = events.filter(({ id }) => !seen.has(id));
  const loaded = new Map(
    (
      await find(
        cycles,
        fresh.map(({ data }) => data.cycleId),
      )
    ).map((cycle) => [cycle._id, cycle]),
  );
  const at = new Date().toISOString();
  for (const { data } of fresh) {
    const cycle = loaded.get(data.cycleId);
    Object.assign(
      cycle.approvals.find(({ id }) => id === data.approvalId),
      { status: 'approved', signedAt: at },
    );
    cycle.version++;
  }
  await mongo.withSession((session) =>
    session.withTransaction(
      async () => {
        await cycles.bulkWrite(
          [...loaded.values()].map((cycle) => ({
            replaceOne: { filter: { _id: cycle._id }, replacement: cycle },
          })),
          { session },
        );
        await history.insertMany(
          fresh.map(({ id, data }) => ({ _id: id, at, ...data })),
          { session },
        );
      },
      { writeConcern: { w: 'majority' } },
    ),
  );
  const messages = fresh.flatMap(({ id, data }) =>
    ['sign-off.recorded', 'approval.status-changed', 'approval.turn-started'].map((type) => ({
      key: data.cycleId,
      value: JSON.stringify({
        specversion: '1.0',
        id: randomUUID(),
        source: '/bare',
        type: `countersign.${type}`,
        time: at,
        causationid: id,
        data,
      }),
    })),
  );
  await producer.send({ topic: `${prefix}.events`, acks: -1, messages });
}

await Promise.all([producer.connect(), consumer.connect()]);
await consumer.subscribe({ topic: `${prefix}.sign-offs`, fromBeginning: true });
await consumer.run({
  eachBatch: async ({ batch: { messages } }) => {
    for (let from = 0; from < messages.length; from += BATCH)
      await handle(messages.slice(from, from + BATCH).map(({ value }) => JSON.parse(value)));
  },
});
process.send('consuming');
