import { isUtf8 } from 'node:buffer';
import { Injectable } from '@nestjs/common';
import { DEAD_LETTER, TOPICS, type DeadLetter, type Topic } from '#contracts';
import { timeAt } from '#domain';
import { derivedId, Logger, metrics, sha256 } from '#runtime';
import type { CloudEvent, MessageHeaders } from '../kafka/cloud-event.js';
import { Publisher } from '../kafka/publisher.js';
import { originOf } from './command-origin.js';
import { DeadLetterRepository } from './dead-letter.repository.js';
import { refusalEventFor } from './refusal-event.js';

/**
 * How much of a record's value is kept. JSON escaping can turn one byte into six, and the dead letter must fit
 * in a message.
 */
const VALUE_BYTES = 100_000;

/** A Kafka record before decoding. */
export interface KafkaRecord {
  readonly topic: string;
  readonly partition: number;
  readonly offset: string;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly headers: MessageHeaders;
}

export interface RejectedRecord {
  readonly record: KafkaRecord;
  readonly reason: string;
  /** Missing if the record is no CloudEvent. */
  readonly event?: CloudEvent;
  /** True if the message matches its schema, and failed in its handler. */
  readonly valid: boolean;
}

@Injectable()
export class DeadLetterService {
  constructor(
    private readonly publisher: Publisher,
    private readonly repository: DeadLetterRepository,
    private readonly logger: Logger,
  ) {}

  /** Stores and publishes a topic's rejected records, and tells their senders. Await it before resolving their offsets. */
  async sendToDeadLetters(topic: Topic, rejected: readonly RejectedRecord[]): Promise<void> {
    if (rejected.length === 0) return;
    const time = timeAt(Date.now());
    const internal = topic.startsWith('internal.');
    const letters = rejected.map(({ record, reason, event, valid }) => ({
      id: derivedId(record.topic, record.partition, record.offset, sha256(record.value ?? '')),
      letter: deadLetterFor(record, reason),
      origin: event && internal ? originOf(event) : {},
      event,
      valid,
    }));
    await this.repository.add(letters);
    await this.publisher.publish(
      TOPICS.deadLetters,
      letters.map(({ id, letter }) => ({
        key: letter.topic,
        event: { id, source: '/countersign', type: DEAD_LETTER.type, time, data: letter },
      })),
    );
    if (!internal && topic !== TOPICS.events) {
      const refusals = letters.flatMap(({ id, letter, event, valid }) =>
        event && valid ? [refusalEventFor(event, id, letter.reason, time)] : [],
      );
      await this.publisher.publish(TOPICS.events, refusals);
    }
    for (const { id, letter, event } of letters) {
      metrics.deadLetters.inc({ topic: letter.topic });
      this.logger.warn('a message went to the dead letters', {
        messageId: event?.id,
        deadLetterId: id,
        topic: letter.topic,
        partition: letter.partition,
        offset: letter.offset,
      });
    }
  }
}

function deadLetterFor(
  { topic, partition, offset, key, value, headers }: KafkaRecord,
  reason: string,
): DeadLetter {
  const encoding = value && !isUtf8(value) ? 'base64' : 'utf8';
  const kept = Object.entries(headers)
    .slice(0, 20)
    .map(([name, text]): [string, string] => [name.slice(0, 100), text.slice(0, 1000)]);
  return {
    reason: reason.slice(0, 4000),
    topic,
    partition,
    offset,
    key: key?.toString('utf8', 0, 1000) ?? null,
    headers: Object.fromEntries(kept),
    value: value?.toString(encoding, 0, VALUE_BYTES) ?? null,
    encoding,
    truncated: (value?.length ?? 0) > VALUE_BYTES,
  };
}
