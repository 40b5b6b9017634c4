import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Admin, type Kafka, type KafkaConfig, type SASLOptions } from 'kafkajs';
import { TOPICS, type Topic } from '#contracts';
import { messageOf, SetupError, type Environment, type Logger } from '#runtime';
import { patchKafkajs } from './kafkajs-patches.js';
import { replaceRecordEncoder } from './record-encoder.js';

/** The offsets of a partition that a group has not committed: `from` up to, but not including, `end`. */
interface Backlog {
  readonly partition: number;
  readonly from: number;
  readonly end: number;
}

/** The connection settings and the topics of one deployment. */
export class KafkaConnection {
  readonly kafka: Kafka;
  private readonly admin: Admin;

  constructor(
    private readonly env: Environment,
    logger: Logger,
  ) {
    patchKafkajs();
    replaceRecordEncoder();
    if (env.KAFKA_SASL_USERNAME && !env.KAFKA_SASL_MECHANISM)
      logger.warn('KAFKA_SASL_USERNAME is not used without KAFKA_SASL_MECHANISM');
    if (env.KAFKA_TLS_CERT && !env.KAFKA_TLS_KEY)
      logger.warn('KAFKA_TLS_CERT is not used without KAFKA_TLS_KEY');
    this.kafka = new kafkajs.Kafka({
      clientId: env.COUNTERSIGN_PREFIX,
      brokers: env.KAFKA_BROKERS,
      ssl: tlsOf(env),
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

  /** Creates the topics that are missing, and waits until every partition has a leader. */
  async prepare(): Promise<void> {
    try {
      await this.admin.connect();
    } catch (error) {
      throw new SetupError(
        `Kafka cannot be reached (${messageOf(error)}): check KAFKA_BROKERS and the TLS and SASL settings`,
      );
    }
    const names = Object.values(TOPICS).map((topic) => this.nameOf(topic));
    for (let tries = 1; ; tries++) {
      try {
        if (await this.hasTopics(names)) return;
      } catch (error) {
        if (tries > 50)
          throw new SetupError(
            `the topics ${this.env.COUNTERSIGN_PREFIX}.* cannot be created (${messageOf(error)}): create them, or allow this client to`,
          );
      }
      await sleep(100);
    }
  }

  async backlogsOf(topic: string, groupId: string): Promise<Backlog[]> {
    const ranges = await this.admin.fetchTopicOffsets(topic);
    const [committed] = await this.admin.fetchOffsets({ groupId, topics: [topic] });
    return ranges.map(({ partition, low, high }) => {
      const offset = committed?.partitions.find((one) => one.partition === partition)?.offset ?? low;
      // It is -1 before the first commit, and below `low` once Kafka has dropped messages unread.
      return { partition, from: Math.max(Number(offset), Number(low)), end: Number(high) };
    });
  }

  async ping(): Promise<void> {
    await this.admin.describeCluster();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.admin.disconnect();
  }

  private async hasTopics(names: string[]): Promise<boolean> {
    const existing = await this.admin.listTopics();
    const missing = names.filter((name) => !existing.includes(name));
    if (missing.length > 0) {
      const copies = Math.min(3, (await this.admin.describeCluster()).brokers.length);
      const configEntries = [{ name: 'min.insync.replicas', value: copies === 3 ? '2' : '1' }];
      const topics = missing.map((topic) => ({
        topic,
        numPartitions: this.env.KAFKA_PARTITIONS,
        replicationFactor: copies,
        configEntries,
      }));
      await this.admin.createTopics({ topics, waitForLeaders: false });
    }
    const { topics } = await this.admin.fetchTopicMetadata({ topics: names });
    return topics.every(({ partitions }) => partitions.every(({ leader }) => leader >= 0));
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

function saslOf({
  KAFKA_SASL_MECHANISM: mechanism,
  KAFKA_SASL_USERNAME: username = '',
  KAFKA_SASL_PASSWORD: password = '',
}: Environment): SASLOptions | undefined {
  return mechanism && { mechanism, username, password };
}
