import { randomUUID } from 'node:crypto';
import kafkajs from 'kafkajs';
import { patchKafkajs } from '../../dist/libs/messaging/src/kafka/kafkajs-patches.js';

export function cloudEvent(type, data, more = {}) {
  return {
    specversion: '1.0',
    id: randomUUID(),
    source: 'urn:test:erp',
    type: `countersign.${type}`,
    data,
    ...more,
  };
}

export const signOffEvent = (data, more) =>
  cloudEvent('sign-off.submitted', { decision: 'approve', ...data }, more);

/** Returns the partition that the services choose for a key. */
export function partitionOf(key, partitions) {
  const partitionMetadata = Array.from({ length: Number(partitions) }, (_, partitionId) => ({ partitionId }));
  return kafkajs.Partitioners.DefaultPartitioner()({ topic: '', partitionMetadata, message: { key } });
}

/** A Kafka client that plays an external system, such as an ERP. */
export class ExternalKafkaClient {
  #clients = [];
  #producer;

  constructor(brokers, prefix) {
    patchKafkajs();
    this.kafka = new kafkajs.Kafka({
      brokers: brokers.split(','),
      logLevel: kafkajs.logLevel.NOTHING,
      retry: { retries: 20, initialRetryTime: 50, maxRetryTime: 1000 },
    });
    this.prefix = prefix;
  }

  /** Publishes messages. Each is a Kafka record, or a CloudEvent to send in structured mode. */
  async publish(topic, ...messages) {
    this.#producer ??= this.#connect(
      this.kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner }),
    );
    const records = messages.map((message) =>
      'specversion' in message ? { key: message.data?.cycleId, value: JSON.stringify(message) } : message,
    );
    await (await this.#producer).send({ topic: `${this.prefix}.${topic}`, messages: records });
  }

  /** Reads a topic from its start into the returned array, which keeps growing. `onEvent` gets the messages instead. */
  async follow(topic, onEvent) {
    const seen = [];
    const consumer = await this.#connect(
      this.kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 300 }),
    );
    await consumer.subscribe({ topic: `${this.prefix}.${topic}`, fromBeginning: true });
    await consumer.run({
      eachBatch: async ({ batch }) => {
        for (const { key, value } of batch.messages) {
          if (onEvent) onEvent(value);
          else seen.push({ ...JSON.parse(value), key: key?.toString() });
        }
      },
    });
    return seen;
  }

  /** A transactional producer. Its `transaction()` begins one. */
  transactional() {
    return this.#connect(
      this.kafka.producer({
        transactionalId: randomUUID(),
        createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      }),
    );
  }

  async admin() {
    return this.#connect(this.kafka.admin());
  }

  async close() {
    await Promise.all(this.#clients.splice(0).map((one) => one.disconnect()));
  }

  async #connect(one) {
    this.#clients.push(one);
    await one.connect();
    return one;
  }
}
