import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { Topic } from '#contracts';
import { Logger } from '#runtime';
import { ClaimCheckRepository } from '../claim-checks/claim-check.repository.js';
import { AcknowledgedProducer } from './acknowledged-producer.js';
import { encodeEvent, shortened, STRUCTURED, type CloudEvent, type MessageHeaders } from './cloud-event.js';
import { KafkaConnection } from './kafka-connection.js';
import { isTooLarge } from './kafka-errors.js';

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

interface EncodedMessage extends RawMessage {
  /** Makes a smaller form of the message, for a topic that does not take this one. */
  readonly shrink?: () => Promise<EncodedMessage>;
}

/** Publishes messages in order, in sends that fit their topic, and resolves once the brokers have them all. */
@Injectable()
export class Publisher implements OnModuleInit, OnApplicationShutdown {
  private readonly producer: AcknowledgedProducer;
  /** The size of a send, for each topic that has refused a larger one. */
  private readonly sendBytes = new Map<string, number>();

  constructor(
    private readonly connection: KafkaConnection,
    private readonly claimChecks: ClaimCheckRepository,
    private readonly logger: Logger,
  ) {
    this.producer = new AcknowledgedProducer(connection.kafka, logger);
  }

  /** After `signal` has aborted, a failed send is not repeated. */
  async publish(topic: Topic, messages: readonly OutgoingMessage[], signal?: AbortSignal): Promise<void> {
    const encoded: EncodedMessage[] = [];
    for (const { key, event } of messages) {
      const message = encode(key, event, () => this.shrink(key, event, topic));
      encoded.push(message.value.length > SEND_BYTES ? await this.shrink(key, event, topic) : message);
    }
    await this.publishRaw(this.connection.nameOf(topic), encoded, signal);
  }

  async publishRaw(topic: string, messages: readonly EncodedMessage[], signal?: AbortSignal): Promise<void> {
    let [from, bytes] = [0, 0];
    const send = async (to: number): Promise<void> => {
      if (to > from) await this.send(topic, messages.slice(from, to), bytes, signal);
      [from, bytes] = [to, 0];
    };
    for (const [at, { key, value }] of messages.entries()) {
      const size = value.length + (key?.length ?? 0) * 3 + RECORD_OVERHEAD;
      if (bytes + size > (this.sendBytes.get(topic) ?? SEND_BYTES) || at - from === SEND_MESSAGES)
        await send(at);
      bytes += size;
    }
    await send(messages.length);
  }

  /** Sends one batch. If its topic has a lower size limit, sends it again in parts, or its one message in a smaller form. */
  private async send(
    topic: string,
    batch: EncodedMessage[],
    bytes: number,
    signal: AbortSignal | undefined,
  ): Promise<void> {
    try {
      await this.producer.send(topic, batch, signal);
    } catch (error) {
      const shrink = batch[0]?.shrink;
      if (!isTooLarge(error)) throw error;
      this.logger.warn("a send is larger than the topic's max.message.bytes", { topic, bytes });
      if (batch.length > 1) {
        this.sendBytes.set(topic, Math.min(bytes / 2, this.sendBytes.get(topic) ?? SEND_BYTES));
        await this.publishRaw(topic, batch, signal);
      } else if (shrink) await this.publishRaw(topic, [await shrink()], signal);
      else throw error;
    }
  }

  /**
   * Makes an oversized event fit. An internal message must arrive complete, so its data goes into a claim check.
   * A public event is truncated, since outside consumers cannot read MongoDB.
   */
  private async shrink(key: string, event: CloudEvent, topic: Topic): Promise<EncodedMessage> {
    if (topic.startsWith('internal.')) {
      const dataref = await this.claimChecks.put(JSON.stringify(event.data));
      return encode(key, { ...event, data: undefined, dataref });
    }
    const short = shortened(event);
    return encode(key, short, () => Promise.resolve(encode(key, withoutNestedData(short))));
  }

  async onModuleInit(): Promise<void> {
    await this.producer.connect();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.producer.disconnect();
  }
}

function encode(key: string, event: CloudEvent, shrink?: EncodedMessage['shrink']): EncodedMessage {
  return { key, value: Buffer.from(encodeEvent(event)), headers: HEADERS, shrink };
}

/** The smallest form of a public event, for when even its truncated form is too large. */
function withoutNestedData(event: CloudEvent): CloudEvent {
  const fields = Object.entries(event.data ?? {});
  return { ...event, data: Object.fromEntries(fields.filter(([, value]) => !(value instanceof Object))) };
}
