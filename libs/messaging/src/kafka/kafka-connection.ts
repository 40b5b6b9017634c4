import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Admin, type ITopicMetadata, type Kafka, type KafkaConfig } from 'kafkajs';
import { TOPICS, type Topic } from '#contracts';
import { messageOf, SetupError, type Environment, type Logger } from '#runtime';
import { BrokerMonitor } from './broker-monitor.js';
import { probeBroker } from './broker-probe.js';
import { patchFailover } from './failover-patches.js';
import { patchKafkajs } from './kafkajs-patches.js';
import { replaceRecordEncoder } from './record-encoder.js';
import { saslOf } from './sasl.js';
import { minInSyncReplicas } from './topic-creation.js';

/** How long the readiness check waits for one broker before it asks another as well. */
const SECOND_OPINION_MS = 500;

/** The offsets of a partition that a group has not committed: `from` up to, but not including, `end`. */
export interface Backlog {
  readonly partition: number;
  readonly from: number;
  readonly end: number;
}

/** The connection settings and the topics of one deployment. */
export class KafkaConnection {
  readonly kafka: Kafka;
  readonly topicNames: string[];
  private readonly admin: Admin;
  private readonly monitor: BrokerMonitor;

  constructor(
    private readonly env: Environment,
    logger: Logger,
  ) {
    patchKafkajs();
    patchFailover();
    replaceRecordEncoder();
    if (env.KAFKA_SASL_USERNAME && !env.KAFKA_SASL_MECHANISM)
      logger.warn('KAFKA_SASL_USERNAME is not used without KAFKA_SASL_MECHANISM');
    if (env.KAFKA_TLS_CERT && !env.KAFKA_TLS_KEY)
      logger.warn('KAFKA_TLS_CERT is not used without KAFKA_TLS_KEY');
    const ssl = tlsOf(env);
    this.topicNames = Object.values(TOPICS).map((topic) => this.nameOf(topic));
    this.monitor = new BrokerMonitor((address) => probeBroker(address, ssl), logger);
    this.kafka = new kafkajs.Kafka({
      clientId: env.COUNTERSIGN_PREFIX,
      brokers: env.KAFKA_BROKERS,
      ssl,
      socketFactory: this.monitor.socketFactory,
      sasl: saslOf(env),
      connectionTimeout: 5_000,
      retry: { retries: 6, initialRetryTime: 100, maxRetryTime: 2_000 },
      // kafkajs logs errors that it is about to retry. A final failure is thrown, so its log is only debug output.
      logLevel: kafkajs.logLevel.WARN,
      logCreator: () => (entry) => logger.debug(`kafkajs: ${entry.log.message}`),
    });
    this.admin = this.kafka.admin();
  }

  nameOf(topic: Topic): string {
    return `${this.env.COUNTERSIGN_PREFIX}.${topic}`;
  }

  groupIdOf(group: string, topic: Topic): string {
    return `${this.env.COUNTERSIGN_PREFIX}.${group}.${topic}`;
  }

  async connect(): Promise<void> {
    try {
      await this.admin.connect();
    } catch (error) {
      throw new SetupError(
        `Kafka cannot be reached (${messageOf(error)}): check KAFKA_BROKERS and the TLS and SASL settings`,
      );
    }
  }

  /** Runs `work` with an admin client of its own. One that has used a topic fails for as long as that topic is missing. */
  async withNewAdmin<Result>(work: (admin: Admin) => Promise<Result>): Promise<Result> {
    const admin = this.kafka.admin();
    try {
      await admin.connect();
      return await work(admin);
    } finally {
      await admin.disconnect();
    }
  }

  /** @throws if a topic is missing, or a partition has no leader. */
  async describeTopics(): Promise<ITopicMetadata[]> {
    return (await this.admin.fetchTopicMetadata({ topics: this.topicNames })).topics;
  }

  async backlogsOf(topic: string, groupId: string): Promise<Backlog[]> {
    const ranges = await this.admin.fetchTopicOffsets(topic);
    if (ranges.length === 0) throw new Error(`the partitions of ${topic} are not known`);
    const [committed] = await this.admin.fetchOffsets({ groupId, topics: [topic] });
    return ranges.map(({ partition, low, high }) => {
      const offset = committed?.partitions.find((one) => one.partition === partition)?.offset ?? low;
      // It is -1 before the first commit, and below `low` once Kafka has dropped messages unread.
      return { partition, from: Math.max(Number(offset), Number(low)), end: Number(high) };
    });
  }

  /** True if every partition has enough reachable replicas to take a write. A frozen broker does not delay the answer. */
  async isWritable(): Promise<boolean> {
    const answered = new AbortController();
    const second = sleep(SECOND_OPINION_MS, null, answered).then(() => this.hasEnoughReplicas());
    return Promise.any([this.hasEnoughReplicas(), second]).finally(() => answered.abort());
  }

  async onApplicationShutdown(): Promise<void> {
    this.monitor.stop();
    await this.admin.disconnect();
  }

  private async hasEnoughReplicas(): Promise<boolean> {
    const { brokers } = await this.admin.describeCluster();
    const reachable = brokers
      .filter(({ host, port }) => this.monitor.isReachable(`${host}:${port}`))
      .map(({ nodeId }) => nodeId);
    return (await this.describeTopics())
      .flatMap(({ partitions }) => partitions)
      .every(
        ({ replicas, isr }) =>
          isr.filter((nodeId) => reachable.includes(nodeId)).length >= minInSyncReplicas(replicas.length),
      );
  }
}

function tlsOf(env: Environment): KafkaConfig['ssl'] {
  const read = (name: 'KAFKA_TLS_CA' | 'KAFKA_TLS_CERT' | 'KAFKA_TLS_KEY'): Buffer | undefined => {
    const path = env[name];
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw new SetupError(`${name} must be the path of a PEM file: ${messageOf(error)}`);
    }
  };
  return (
    env.KAFKA_TLS && { ca: read('KAFKA_TLS_CA'), cert: read('KAFKA_TLS_CERT'), key: read('KAFKA_TLS_KEY') }
  );
}
