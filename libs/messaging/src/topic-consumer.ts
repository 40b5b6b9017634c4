import type { Consumer, EachBatchPayload, IHeaders } from 'kafkajs';
import { metrics, type Environment, type Health, type Log } from '#runtime';
import type { BatchHandler, Delivery } from './batch-handler.js';
import type { Headers } from './cloud-event.js';
import type { Cluster } from './cluster.js';

const BATCH_SIZE = 500;
const HEARTBEAT_MS = 1_500;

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

  constructor(
    private readonly delivery: Omit<Delivery, 'wanted'>,
    private readonly parts: Parts,
  ) {
    const { topic, group } = delivery.subscription;
    this.topic = parts.cluster.nameOf(topic);
    this.consumer = parts.cluster.kafka.consumer({
      groupId: `${parts.env.COUNTERSIGN_PREFIX}.${group}.${topic}`,
      allowAutoTopicCreation: false,
      sessionTimeout: parts.env.KAFKA_SESSION_MS,
      heartbeatInterval: HEARTBEAT_MS,
      maxWaitTimeInMs: HEARTBEAT_MS,
      retry: { retries: 6, initialRetryTime: 100, maxRetryTime: 2_000 },
    });
  }

  /** Resolves once it is in its group. */
  async start(): Promise<void> {
    const { consumer, topic } = this;
    const { health, log } = this.parts;
    health.watch(`consumer ${topic}`, () => Promise.resolve(this.joined));
    const joining = new Promise<void>((resolve) => {
      consumer.on(consumer.events.GROUP_JOIN, () => {
        this.joined = true;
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
    await consumer.run({ eachBatchAutoResolve: false, eachBatch: (payload) => this.eachBatch(payload) });
    await joining;
  }

  async stop(): Promise<void> {
    await this.consumer.disconnect();
  }

  /** An offset is resolved only after its message has been handled or buried. */
  private async eachBatch(payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages, highWatermark } = payload.batch;
    const size = this.delivery.subscription.batchSize ?? BATCH_SIZE;
    let rebalancing = false;
    const wanted = (): boolean => payload.isRunning() && !payload.isStale() && !rebalancing;
    // kafkajs sends heartbeats only between batches, and one file can take longer than the session.
    const heartbeats = setInterval(
      () => void payload.heartbeat().catch(() => (rebalancing = true)),
      HEARTBEAT_MS,
    );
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
        if (last === undefined || !(await this.parts.batches.deliver(records, { ...this.delivery, wanted })))
          return;
        payload.resolveOffset(last);
        metrics.messages.inc({ topic }, records.length);
        metrics.lag.set({ topic, partition }, Number(highWatermark) - Number(last) - 1);
      }
      // A transactional publisher's markers take offsets too, and come after the last message.
      if (wanted()) payload.resolveOffset(payload.batch.lastOffset());
    } finally {
      clearInterval(heartbeats);
    }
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
