import { setTimeout as sleep } from 'node:timers/promises';
import type { Consumer, EachBatchPayload, IHeaders } from 'kafkajs';
import { coalesced, metrics, type Environment, type Health, type Log } from '#runtime';
import type { BatchHandler, Delivery } from './batch-handler.js';
import type { Headers } from './cloud-event.js';
import type { Cluster } from './cluster.js';
import type { KafkaRecord } from './dead-letters.js';
import { Lag } from './lag.js';

const BATCH_SIZE = 500;
/** It also bounds a fetch's wait, and so how long a consumer takes to stop or to notice a rebalance. */
const LONGEST_HEARTBEAT_MS = 2_500;
/** What was handled since the last commit comes again after a crash, and is then dropped as a repeat. */
const COMMIT_MS = 500;
const PARTITIONS_AT_ONCE = 16;

interface Slice {
  readonly records: readonly KafkaRecord[];
  readonly wanted: () => boolean;
}

interface Parts {
  readonly cluster: Cluster;
  readonly batches: BatchHandler;
  readonly env: Environment;
  readonly health: Health;
  readonly log: Log;
}

/** One consumer group on one topic, so that a flood on one topic holds up no other. */
export class TopicConsumer {
  private readonly consumer: Consumer;
  private readonly topic: string;
  private joined = false;
  private readonly size: number;
  private readonly heartbeatMs: number;
  /** The partitions of one lane share a batch, and so a transaction. */
  private readonly lanes: ((slice: Slice) => Promise<boolean>)[];
  /** The offset to go on from, for each partition that has moved since the last commit. */
  private readonly uncommitted = new Map<number, string>();
  private readonly lag: Lag;
  private commitTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly delivery: Omit<Delivery, 'wanted'>,
    private readonly parts: Parts,
  ) {
    const { topic, group } = delivery.subscription;
    this.topic = parts.cluster.nameOf(topic);
    this.size = delivery.subscription.batchSize ?? BATCH_SIZE;
    this.heartbeatMs = Math.min(LONGEST_HEARTBEAT_MS, Math.floor(parts.env.KAFKA_SESSION_MS / 4));
    const lane = (): ((slice: Slice) => Promise<boolean>) =>
      coalesced(
        this.size,
        async (slices: Slice[]) => {
          const wanted = (): boolean => slices.every((slice) => slice.wanted());
          const done =
            wanted() &&
            (await parts.batches.deliver(
              slices.flatMap(({ records }) => records),
              { ...delivery, wanted },
            ));
          return slices.map(() => done);
        },
        ({ records }) => records.length,
      );
    this.lanes = Array.from({ length: delivery.subscription.lanes ?? 1 }, lane);
    const groupId = `${parts.env.COUNTERSIGN_PREFIX}.${group}.${topic}`;
    this.lag = new Lag(this.topic, groupId, parts.cluster, parts.log);
    this.consumer = parts.cluster.kafka.consumer({
      groupId,
      allowAutoTopicCreation: false,
      sessionTimeout: parts.env.KAFKA_SESSION_MS,
      heartbeatInterval: this.heartbeatMs,
      maxWaitTimeInMs: this.heartbeatMs,
      retry: { retries: 6, initialRetryTime: 100, maxRetryTime: 2_000 },
    });
  }

  /** Resolves once it is in its group. */
  async start(): Promise<void> {
    const { consumer, topic } = this;
    const { health, log } = this.parts;
    health.watch(`consumer ${topic}`, () => Promise.resolve(this.joined));
    const joining = new Promise<void>((resolve) => {
      consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
        this.joined = true;
        this.uncommitted.clear();
        this.lag.assign(payload.memberAssignment[topic] ?? []);
        resolve();
      });
    });
    consumer.on(consumer.events.CRASH, ({ payload: { error, restart } }) => {
      this.joined = false;
      // Left alone, the process would live on and consume nothing.
      if (restart) log.warn('a consumer lost its connection; it will rejoin', { topic, error });
      else health.giveUp(error);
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
    await this.commit();
    await this.consumer.disconnect();
  }

  /** An offset is resolved only after its message has been handled or buried. */
  private async eachBatch(payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages, highWatermark } = payload.batch;
    const { size } = this;
    const { lingerMs } = this.delivery.subscription;
    const passed = (offset: string): void => {
      payload.resolveOffset(offset);
      this.uncommitted.set(partition, String(BigInt(offset) + 1n));
      this.commitTimer ??= setTimeout(() => void this.commit(), COMMIT_MS);
      this.lag.report(partition, Number(offset) + 1, Number(highWatermark));
    };
    if (messages[0]) this.lag.report(partition, Number(messages[0].offset), Number(highWatermark));
    let rebalancing = false;
    const wanted = (): boolean => payload.isRunning() && !payload.isStale() && !rebalancing;
    // kafkajs sends heartbeats only between batches, and one file can take longer than the session.
    const heartbeats = setInterval(() => {
      payload.heartbeat().catch(() => (rebalancing = true));
      void this.lag.askBroker();
    }, this.heartbeatMs);
    try {
      for (let from = 0; from < messages.length && wanted(); from += size) {
        const records = messages.slice(from, from + size).map(({ offset, key, value, headers }) => ({
          topic,
          partition,
          offset,
          key,
          value,
          headers: textOf(headers),
        }));
        const last = records.at(-1)?.offset;
        if (last === undefined || !(await this.lanes[partition % this.lanes.length]?.({ records, wanted })))
          return;
        passed(last);
        metrics.messages.inc({ topic }, records.length);
      }
      // A transactional publisher's markers take offsets too, and come after the last message.
      if (wanted()) passed(payload.batch.lastOffset());
      if (lingerMs && messages.length < size / 4) await sleep(lingerMs);
    } finally {
      clearInterval(heartbeats);
    }
  }

  private async commit(): Promise<void> {
    clearTimeout(this.commitTimer);
    this.commitTimer = undefined;
    const { topic } = this;
    const offsets = [...this.uncommitted].map(([partition, offset]) => ({ topic, partition, offset }));
    this.uncommitted.clear();
    if (offsets.length === 0) return;
    await this.consumer
      .commitOffsets(offsets)
      .catch((error: unknown) => this.parts.log.debug('offsets were not committed', { topic, error }));
  }
}

function textOf(headers: IHeaders = {}): Headers {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name.toLowerCase(),
      (Array.isArray(value) ? value.at(-1) : value)?.toString() ?? '',
    ]),
  );
}
