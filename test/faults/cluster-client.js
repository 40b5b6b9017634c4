import 'reflect-metadata';
import { setTimeout as sleep } from 'node:timers/promises';
import { AcknowledgedProducer } from '../../dist/libs/messaging/src/kafka/acknowledged-producer.js';
import { ConsumerProgress } from '../../dist/libs/messaging/src/kafka/consumer-progress.js';
import { KafkaConnection } from '../../dist/libs/messaging/src/kafka/kafka-connection.js';
import { AppConfig, Logger } from '../../dist/libs/runtime/src/index.js';
import { until } from '../harness/wait.js';

/** The fault run's own connection to Kafka. It uses the services' producer, since a plain kafkajs one loses messages. */
export class ClusterClient {
  /** The values on the topic `stream` that Kafka has acknowledged. */
  acknowledged = [];
  #streaming = false;

  constructor(env) {
    const logger = Logger.open('silent');
    this.prefix = env.COUNTERSIGN_PREFIX;
    this.connection = new KafkaConnection(AppConfig.from(env).env, logger);
    this.producer = new AcknowledgedProducer(this.connection.kafka, logger);
  }

  async connect() {
    await Promise.all([this.connection.connect(), this.producer.connect()]);
  }

  publish(topic, ...records) {
    return this.producer.send(this.connection.nameOf(topic), records);
  }

  /** Keeps sending batches that span all brokers. Those are the sends of which a change of leader can lose a part. */
  async startStream() {
    const topics = [{ topic: this.connection.nameOf('stream'), numPartitions: 6, replicationFactor: 3 }];
    await this.connection.withNewAdmin((admin) => admin.createTopics({ topics, waitForLeaders: false }));
    this.#streaming = true;
    this.stream = (async () => {
      for (let sent = 0; this.#streaming; await sleep(200)) {
        const values = Array.from({ length: 18 }, () => String(sent++));
        await this.publish('stream', ...values.map((value) => ({ key: value, value }))).then(
          () => this.acknowledged.push(...values),
          () => undefined,
        );
      }
    })();
  }

  stopStream() {
    this.#streaming = false;
    return this.stream;
  }

  /** Returns the consumer groups of the deployment, each with its topic. */
  async subscriptions() {
    const { groups } = await this.connection.withNewAdmin((admin) => admin.listGroups());
    return groups.flatMap(({ groupId }) => {
      const [prefix, group, ...topic] = groupId.split('.');
      return prefix === this.prefix ? { group, topic: topic.join('.') } : [];
    });
  }

  /** Waits until every partition has three in-sync replicas. */
  untilFullyReplicated(timeoutMs) {
    return until(async () => {
      const partitions = (await this.connection.describeTopics()).flatMap((topic) => topic.partitions);
      return partitions.every(({ isr }) => isr.length === 3) || sleep(200);
    }, timeoutMs);
  }

  /** Waits until each of the groups has handled what is on its topic now. */
  async untilConsumed(subscriptions, timeoutMs) {
    const caughtUp = await until(() => new ConsumerProgress(this.connection).mark(subscriptions), timeoutMs);
    await until(async () => (await caughtUp()) || sleep(300), timeoutMs).catch(async (cause) => {
      const { connection } = this;
      const describe = async ({ group, topic }) =>
        `${topic}: ${JSON.stringify(await connection.backlogsOf(connection.nameOf(topic), connection.groupIdOf(group, topic)))}`;
      const backlogs = await Promise.all(subscriptions.map(describe));
      throw new Error(`a consumer group has not caught up:\n${backlogs.join('\n')}`, { cause });
    });
  }

  async close() {
    this.#streaming = false;
    await Promise.all([this.producer.disconnect(), this.connection.onApplicationShutdown()]);
  }
}
