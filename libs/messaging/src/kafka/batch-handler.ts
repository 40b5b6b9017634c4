import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { isUnstorable } from '#database';
import { Logger, messageOf } from '#runtime';
import { ClaimCheckRepository } from '../claim-checks/claim-check.repository.js';
import {
  DeadLetterService,
  type KafkaRecord,
  type RejectedRecord,
} from '../dead-letters/dead-letter.service.js';
import { decodeEvent, InvalidMessageError, type CloudEvent } from './cloud-event.js';
import type { Received, Subscription } from './consumes.decorator.js';

const MAX_PAUSE_MS = 2_000;

export interface BatchDelivery {
  readonly subscription: Subscription;
  readonly handle: (messages: readonly Received<unknown>[]) => Promise<void>;
  /** False once the consumer is stopping, or a rebalance has taken the partition away. */
  readonly isActive: () => boolean;
}

interface Decoded extends Received<unknown> {
  readonly record: KafkaRecord;
}

/**
 * Decodes a batch and hands it to its consumer. Each record is either handled or sent to the dead letters, and a
 * bad record never fails the others.
 */
@Injectable()
export class BatchHandler {
  constructor(
    private readonly deadLetters: DeadLetterService,
    private readonly claimChecks: ClaimCheckRepository,
    private readonly logger: Logger,
  ) {}

  /** Handles the records. Returns false if the consumer became inactive first; Kafka then delivers them again. */
  async deliver(records: readonly KafkaRecord[], delivery: BatchDelivery): Promise<boolean> {
    const rejected: RejectedRecord[] = [];
    let pending: Decoded[] = [];
    for (const record of records) {
      const decoded = await this.decode(record, delivery);
      if (decoded === null) return false;
      if ('reason' in decoded) rejected.push(decoded);
      else pending.push(decoded);
      // A claim check's data can be megabytes, so only one is held in memory at a time.
      if ('data' in decoded && decoded.event.dataref !== undefined) {
        if (!(await this.handle(pending, delivery, rejected))) return false;
        pending = [];
      }
    }
    if (!(await this.handle(pending, delivery, rejected))) return false;
    return (
      (await this.retryWithBackoff(delivery, {}, () =>
        this.deadLetters.sendToDeadLetters(delivery.subscription.topic, rejected),
      )) !== null
    );
  }

  private async decode(
    record: KafkaRecord,
    delivery: BatchDelivery,
  ): Promise<Decoded | RejectedRecord | null> {
    const { topic, decode } = delivery.subscription;
    let event: CloudEvent | undefined;
    try {
      event = decodeEvent(record.value, record.headers);
      const { dataref } = event;
      if (dataref !== undefined && topic.startsWith('internal.')) {
        const storedData = await this.retryWithBackoff(delivery, { messageId: event.id }, () =>
          this.claimChecks.get(dataref),
        );
        if (storedData === null) return null;
        if (storedData === undefined)
          throw new InvalidMessageError('the parcel that held its data has expired');
        event = { ...event, data: JSON.parse(storedData) };
      }
      return { record, event, data: decode(event) };
    } catch (error) {
      return { record, reason: messageOf(error), event, valid: false };
    }
  }

  /**
   * Handles messages, and halves a failing batch down to single messages. A permanent error rejects the message,
   * and any other is retried.
   */
  private async handle(
    messages: readonly Decoded[],
    delivery: BatchDelivery,
    rejected: RejectedRecord[],
  ): Promise<boolean> {
    const [first] = messages;
    if (!first) return true;
    if (messages.length > 1) {
      try {
        await delivery.handle(messages);
        return true;
      } catch (error) {
        this.logger.warn('a batch failed; trying it in halves', {
          error,
          messageId: first.event.id,
          messages: messages.length,
        });
        const half = messages.length >> 1;
        return (
          delivery.isActive() &&
          (await this.handle(messages.slice(0, half), delivery, rejected)) &&
          this.handle(messages.slice(half), delivery, rejected)
        );
      }
    }
    const handleOrReject = (): Promise<void> =>
      delivery.handle(messages).catch((error: unknown) => {
        if (!isPermanent(error)) throw error;
        this.logger.error('a message cannot be handled', { error, messageId: first.event.id });
        rejected.push({
          record: first.record,
          reason: `it could not be handled: ${messageOf(error)}`,
          event: first.event,
          valid: true,
        });
      });
    return (await this.retryWithBackoff(delivery, { messageId: first.event.id }, handleOrReject)) !== null;
  }

  /** Retries `attempt` until it succeeds. Returns null if the consumer becomes inactive first. */
  private async retryWithBackoff<Result>(
    delivery: BatchDelivery,
    about: { messageId?: string },
    attempt: () => Promise<Result>,
  ): Promise<Result | null> {
    for (let pause = 50; ; pause = Math.min(pause * 2, MAX_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!delivery.isActive()) return null;
        this.logger.warn('a message could not be handled; will try again', { error, ...about });
        await sleep(pause);
      }
    }
  }
}

function isPermanent(error: unknown): boolean {
  return (
    error instanceof InvalidMessageError ||
    error instanceof TypeError ||
    error instanceof RangeError ||
    error instanceof ReferenceError ||
    error instanceof SyntaxError ||
    isUnstorable(error)
  );
}
