import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type ICustomPartitioner, type Kafka, type Message, type Producer } from 'kafkajs';
import type { Logger } from '#runtime';
import { isFinalRefusal, rootCauseOf } from './kafka-errors.js';

/** How long a send is repeated. It covers the time that Kafka takes to replace a lost broker's leaders. */
const RETRY_FOR_MS = 20_000;
const MAX_PAUSE_MS = 500;
const WARN_EVERY_MS = 5_000;

/**
 * A producer whose `send` resolves only once every partition has acknowledged its messages. It repeats whole sends,
 * because kafkajs's own retry skips a broker that has answered, even if the failed partitions have moved to it. It is
 * not idempotent, because kafkajs's idempotent producer can lose an acknowledged message. Consumers drop repeats.
 */
export class AcknowledgedProducer {
  private readonly producer: Producer;
  private readonly partitionOf = new WeakMap<Message, number>();
  private warnedAt = -Infinity;

  constructor(
    kafka: Kafka,
    private readonly logger: Logger,
  ) {
    const createPartitioner: ICustomPartitioner = () => {
      const partitioner = kafkajs.Partitioners.DefaultPartitioner();
      return (placement) => {
        const partition = partitioner(placement);
        this.partitionOf.set(placement.message, partition);
        return partition;
      };
    };
    this.producer = kafka.producer({
      idempotent: false,
      allowAutoTopicCreation: false,
      createPartitioner,
      retry: { retries: 0 },
    });
  }

  connect(): Promise<void> {
    return this.producer.connect();
  }

  disconnect(): Promise<void> {
    return this.producer.disconnect();
  }

  /** Sends the messages. After `signal` has aborted, a failed send is not repeated. */
  async send(topic: string, messages: Message[], signal?: AbortSignal): Promise<void> {
    const deadline = performance.now() + RETRY_FOR_MS;
    for (let pause = 50; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      try {
        return await this.sendOnce(topic, messages);
      } catch (error) {
        if (isFinalRefusal(error) || performance.now() > deadline) throw error;
        this.warn(topic, error);
        await sleep(pause);
        if (signal?.aborted) throw error;
      }
    }
  }

  private async sendOnce(topic: string, messages: Message[]): Promise<void> {
    const answers = await this.producer.send({ topic, acks: -1, messages });
    const acknowledged = new Set<number | undefined>(
      answers.filter(({ errorCode }) => errorCode === 0).map(({ partition }) => partition),
    );
    if (!messages.every((message) => acknowledged.has(this.partitionOf.get(message))))
      throw new kafkajs.KafkaJSError(`not every partition of ${topic} has acknowledged its messages`);
  }

  private warn(topic: string, error: unknown): void {
    if (performance.now() - this.warnedAt < WARN_EVERY_MS) return;
    this.warnedAt = performance.now();
    this.logger.warn('Kafka did not take a send; will try again', { topic, error: rootCauseOf(error) });
  }
}
