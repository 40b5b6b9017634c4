import { setTimeout as sleep } from 'node:timers/promises';
import type { Consumer, EachBatchPayload, IHeaders } from 'kafkajs';
import { batchCalls, metrics, type Environment, type Health, type Logger } from '#runtime';
import type { BatchHandler, BatchDelivery } from './batch-handler.js';
import type { MessageHeaders } from './cloud-event.js';
import type { KafkaConnection } from './kafka-connection.js';
import type { KafkaRecord } from '../dead-letters/dead-letter.service.js';
import { ConsumerLag } from './consumer-lag.js';

const BATCH_SIZE = 500;
/** The longest heartbeat interval. It also bounds a fetch's wait, and so the time to stop or to notice a rebalance. */
const MAX_HEARTBEAT_MS = 2_500;
/**
 * The delay before offsets are committed. After a crash, messages since the last commit are redelivered and
 * dropped as repeats.
 */
const COMMIT_MS = 500;
const PARTITIONS_AT_ONCE = 16;
/** kafkajs fetches nothing from a leader that is missing from its list of brokers, until it reloads that list. */
const METADATA_MAX_AGE_MS = 30_000;
const WARN_EVERY_FAILED_COMMITS = 20;

interface Slice {
  readonly records: readonly KafkaRecord[];
  readonly isActive: () => boolean;
}

interface ConsumerDependencies {
  readonly connection: KafkaConnection;
  readonly batches: BatchHandler;
  readonly env: Environment;
  readonly health: Health;
  readonly logger: Logger;
}

/** One consumer group on one topic, so that a flood on one topic holds up no other. */
export class TopicConsumer {
  private readonly consumer: Consumer;
  private readonly topic: string;
  private joined = false;
  private crashed = false;
  private stopping = false;
  private failedCommits = 0;
  private readonly batchSize: number;
  private readonly heartbeatMs: number;
  /** One batcher for each unit of `concurrency`. The partitions of one batcher share a batch, and so a transaction. */
  private readonly batchers: ((slice: Slice) => Promise<boolean>)[];
  /** The offset to go on from, for each partition that has moved since the last commit. */
  private uncommitted = new Map<number, string>();
  private readonly lag: ConsumerLag;
  private commitTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly delivery: Omit<BatchDelivery, 'isActive'>,
    private readonly dependencies: ConsumerDependencies,
  ) {
    const { topic, group } = delivery.subscription;
    this.topic = dependencies.connection.nameOf(topic);
    this.batchSize = delivery.subscription.batchSize ?? BATCH_SIZE;
    this.heartbeatMs = Math.min(MAX_HEARTBEAT_MS, Math.floor(dependencies.env.KAFKA_SESSION_MS / 4));
    const createBatcher = (): ((slice: Slice) => Promise<boolean>) =>
      batchCalls(
        this.batchSize,
        async (slices: Slice[]) => {
          const isActive = (): boolean => slices.every((slice) => slice.isActive());
          const done =
            isActive() &&
            (await dependencies.batches.deliver(
              slices.flatMap(({ records }) => records),
              { ...delivery, isActive },
            ));
          return slices.map(() => done);
        },
        ({ records }) => records.length,
      );
    this.batchers = Array.from({ length: delivery.subscription.concurrency ?? 1 }, createBatcher);
    const groupId = dependencies.connection.groupIdOf(group, topic);
    this.lag = new ConsumerLag(this.topic, groupId, dependencies.connection, dependencies.logger);
    this.consumer = dependencies.connection.kafka.consumer({
      groupId,
      allowAutoTopicCreation: false,
      sessionTimeout: dependencies.env.KAFKA_SESSION_MS,
      heartbeatInterval: this.heartbeatMs,
      maxWaitTimeInMs: this.heartbeatMs,
      metadataMaxAge: METADATA_MAX_AGE_MS,
      // Only a restart makes kafkajs look for the group's new coordinator, and each retry first waits out a fetch.
      retry: { retries: 1, initialRetryTime: 100, maxRetryTime: 1_000 },
    });
  }

  /** Starts consuming. Resolves once the consumer has joined its group. */
  async start(): Promise<void> {
    const { consumer, topic } = this;
    const { health, logger } = this.dependencies;
    health.addCheck(`consumer ${topic}`, () => Promise.resolve(this.joined));
    const joining = new Promise<void>((resolve) => {
      consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
        if (this.crashed) logger.info('a consumer has rejoined its group', { topic });
        this.crashed = false;
        this.joined = true;
        this.uncommitted = new Map();
        this.lag.assign(payload.memberAssignment[topic] ?? []);
        resolve();
      });
    });
    consumer.on(consumer.events.CRASH, ({ payload: { error, restart } }) => {
      this.joined = false;
      this.crashed = true;
      this.uncommitted = new Map();
      // A crash without a restart is fatal: the process would otherwise stay alive and consume nothing.
      if (restart) logger.warn('a consumer lost its connection; it will rejoin', { topic, error });
      else health.onFatalError(error);
    });
    await consumer.connect();
    await consumer.subscribe({ topics: [topic], fromBeginning: true });
    await consumer.run({
      autoCommit: false,
      eachBatchAutoResolve: false,
      partitionsConsumedConcurrently: PARTITIONS_AT_ONCE,
      eachBatch: (payload) => this.eachBatch(payload),
    });
    await joining;
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await this.commit();
    await this.consumer.disconnect();
  }

  /** Handles one partition's batch. An offset is resolved only after its message is handled or in the dead letters. */
  private async eachBatch(payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages, highWatermark } = payload.batch;
    const { batchSize: size } = this;
    const { lingerMs } = this.delivery.subscription;
    const markHandled = (offset: string): void => {
      payload.resolveOffset(offset);
      this.uncommitted.set(partition, String(BigInt(offset) + 1n));
      this.commitTimer ??= setTimeout(() => void this.commit(), COMMIT_MS);
      this.lag.report(partition, Number(offset) + 1, Number(highWatermark));
    };
    if (messages[0]) this.lag.report(partition, Number(messages[0].offset), Number(highWatermark));
    let rebalancing = false;
    const isActive = (): boolean => payload.isRunning() && !payload.isStale() && !rebalancing;
    // kafkajs sends heartbeats only between batches, and one file can take longer than the session.
    const heartbeats = setInterval(() => {
      payload.heartbeat().catch(() => (rebalancing = true));
      void this.lag.refreshFromBroker();
    }, this.heartbeatMs);
    try {
      for (let from = 0; from < messages.length && isActive(); from += size) {
        const records = messages.slice(from, from + size).map(({ offset, key, value, headers }) => ({
          topic,
          partition,
          offset,
          key,
          value,
          headers: textOf(headers),
        }));
        const last = records.at(-1)?.offset;
        if (
          last === undefined ||
          !(await this.batchers[partition % this.batchers.length]?.({ records, isActive }))
        )
          return;
        markHandled(last);
        metrics.messages.inc({ topic }, records.length);
      }
      // A transactional publisher's markers take offsets too, and come after the last message.
      if (isActive()) markHandled(payload.batch.lastOffset());
      if (lingerMs && messages.length < size / 4) await sleep(lingerMs);
    } finally {
      clearInterval(heartbeats);
    }
  }

  private async commit(): Promise<void> {
    clearTimeout(this.commitTimer);
    this.commitTimer = undefined;
    const { topic, uncommitted } = this;
    const offsets = [...uncommitted].map(([partition, offset]) => ({ topic, partition, offset }));
    uncommitted.clear();
    if (offsets.length === 0) return;
    await this.consumer.commitOffsets(offsets).catch((error: unknown) => {
      const level = ++this.failedCommits % WARN_EVERY_FAILED_COMMITS === 0 ? 'warn' : 'debug';
      this.dependencies.logger[level]('offsets were not committed', { topic, error });
      // After a crash or a rebalance the offsets are void, and their messages are delivered again.
      if (uncommitted !== this.uncommitted || this.stopping) return;
      for (const { partition, offset } of offsets)
        if (!uncommitted.has(partition)) uncommitted.set(partition, offset);
      this.commitTimer ??= setTimeout(() => void this.commit(), COMMIT_MS);
    });
  }
}

function textOf(headers: IHeaders = {}): MessageHeaders {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name.toLowerCase(),
      (Array.isArray(value) ? value.at(-1) : value)?.toString() ?? '',
    ]),
  );
}
