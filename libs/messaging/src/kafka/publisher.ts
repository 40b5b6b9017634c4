import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import kafkajs, { type Producer } from 'kafkajs';
import type { Topic } from '#contracts';
import { ClaimCheckRepository } from '../claim-checks/claim-check.repository.js';
import { encodeEvent, shortened, STRUCTURED, type CloudEvent, type MessageHeaders } from './cloud-event.js';
import { KafkaConnection } from './kafka-connection.js';

/** A broker takes 1 MiB in a batch by default, and kafkajs does not split a send. */
const SEND_BYTES = 900_000;
/** kafkajs groups a send by partition in quadratic time. */
const SEND_MESSAGES = 600;
const RECORD_OVERHEAD = 200;
const HEADERS = { 'content-type': STRUCTURED };

export interface OutgoingMessage {
  readonly key: string;
  readonly event: CloudEvent;
}

export interface RawMessage {
  readonly key: string | null;
  readonly value: Buffer;
  readonly headers: MessageHeaders;
}

/**
 * Publishes messages in order, and resolves once the brokers have them. The producer is not idempotent, because
 * kafkajs's idempotent one can lose an acknowledged message after a failed request. Consumers drop repeats.
 */
@Injectable()
export class Publisher implements OnModuleInit, OnApplicationShutdown {
  private readonly producer: Producer;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly claimChecks: ClaimCheckRepository,
  ) {
    this.producer = connection.kafka.producer({
      idempotent: false,
      allowAutoTopicCreation: false,
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    });
  }

  async publish(topic: Topic, messages: readonly OutgoingMessage[]): Promise<void> {
    const encoded: RawMessage[] = [];
    for (const { key, event } of messages) {
      let value = Buffer.from(encodeEvent(event));
      if (value.length > SEND_BYTES) value = Buffer.from(encodeEvent(await this.fitToBroker(event, topic)));
      encoded.push({ key, value, headers: HEADERS });
    }
    await this.publishRaw(this.connection.nameOf(topic), encoded);
  }

  async publishRaw(topic: string, messages: readonly RawMessage[]): Promise<void> {
    let [from, bytes] = [0, 0];
    const send = async (to: number): Promise<void> => {
      if (to > from) await this.producer.send({ topic, acks: -1, messages: messages.slice(from, to) });
      [from, bytes] = [to, 0];
    };
    for (const [at, { key, value }] of messages.entries()) {
      const size = value.length + (key?.length ?? 0) * 3 + RECORD_OVERHEAD;
      if (bytes + size > SEND_BYTES || at - from === SEND_MESSAGES) await send(at);
      bytes += size;
    }
    await send(messages.length);
  }

  /**
   * Makes an oversized event fit. An internal message must arrive complete, so its data goes into a claim check.
   * A public event is truncated, since outside consumers cannot read MongoDB.
   */
  private async fitToBroker(event: CloudEvent, topic: Topic): Promise<CloudEvent> {
    if (!topic.startsWith('internal.')) return shortened(event);
    return { ...event, data: undefined, dataref: await this.claimChecks.put(JSON.stringify(event.data)) };
  }

  async onModuleInit(): Promise<void> {
    await this.producer.connect();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.producer.disconnect();
  }
}
