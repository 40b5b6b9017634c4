import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Log, messageOf } from '#runtime';
import { isUnstorable, Parcels } from '#storage';
import { decodeEvent, Rubbish } from './cloud-event.js';
import type { Received, Subscription } from './consumes.js';
import { DeadLetters, type KafkaRecord, type Rejected } from './dead-letters.js';

const LONGEST_PAUSE_MS = 2_000;

export interface Delivery {
  readonly subscription: Subscription;
  readonly handle: (messages: readonly Received<unknown>[]) => Promise<void>;
  /** False once the consumer is stopping, or the records are another's. */
  readonly wanted: () => boolean;
}

interface Decoded extends Received<unknown> {
  readonly record: KafkaRecord;
}

/** Sees each record either handled or in the dead letters. One bad record never fails the others. */
@Injectable()
export class BatchHandler {
  constructor(
    private readonly deadLetters: DeadLetters,
    private readonly parcels: Parcels,
    private readonly log: Log,
  ) {}

  /** False if it had to stop first. The records then come again. */
  async deliver(records: readonly KafkaRecord[], delivery: Delivery): Promise<boolean> {
    const rejected: Rejected[] = [];
    let pending: Decoded[] = [];
    for (const record of records) {
      const decoded = await this.decode(record, delivery);
      if (decoded === null) return false;
      if ('reason' in decoded) rejected.push(decoded);
      else pending.push(decoded);
      // A parcel can be megabytes, so no more than one is held at a time.
      if ('event' in decoded && decoded.event.dataref !== undefined) {
        if (!(await this.handle(pending, delivery, rejected))) return false;
        pending = [];
      }
    }
    if (!(await this.handle(pending, delivery, rejected))) return false;
    return (await this.patiently(delivery, {}, () => this.deadLetters.bury(rejected))) !== null;
  }

  private async decode(record: KafkaRecord, delivery: Delivery): Promise<Decoded | Rejected | null> {
    const { topic, decode } = delivery.subscription;
    let messageId: string | undefined;
    try {
      let event = decodeEvent(record.value, record.headers);
      messageId = event.id;
      const { dataref } = event;
      if (dataref !== undefined && topic.startsWith('internal.')) {
        const parcel = await this.patiently(delivery, { messageId }, () => this.parcels.get(dataref));
        if (parcel === null) return null;
        if (parcel === undefined) throw new Rubbish('the parcel that held its data has expired');
        event = { ...event, data: JSON.parse(parcel) };
      }
      return { record, event, data: decode(event) };
    } catch (error) {
      return { record, reason: messageOf(error), messageId };
    }
  }

  /** A batch that fails is halved, until the one message that is at fault, or the fault that will pass, is found. */
  private async handle(
    messages: readonly Decoded[],
    delivery: Delivery,
    rejected: Rejected[],
  ): Promise<boolean> {
    const [first] = messages;
    if (!first) return true;
    if (messages.length > 1) {
      try {
        await delivery.handle(messages);
        return true;
      } catch (error) {
        this.log.warn('a batch failed; trying it in halves', {
          error,
          messageId: first.event.id,
          messages: messages.length,
        });
        const half = messages.length >> 1;
        return (
          delivery.wanted() &&
          (await this.handle(messages.slice(0, half), delivery, rejected)) &&
          this.handle(messages.slice(half), delivery, rejected)
        );
      }
    }
    const handleOrReject = (): Promise<void> =>
      delivery.handle(messages).catch((error: unknown) => {
        if (!isPermanent(error)) throw error;
        this.log.error('a message cannot be handled', { error, messageId: first.event.id });
        rejected.push({
          record: first.record,
          reason: `it could not be handled: ${messageOf(error)}`,
          messageId: first.event.id,
        });
      });
    return (await this.patiently(delivery, { messageId: first.event.id }, handleOrReject)) !== null;
  }

  /** Tries until it works. Null if the records stopped being wanted first. */
  private async patiently<Result>(
    delivery: Delivery,
    about: { messageId?: string },
    attempt: () => Promise<Result>,
  ): Promise<Result | null> {
    for (let pause = 50; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        return await attempt();
      } catch (error) {
        if (!delivery.wanted()) return null;
        this.log.warn('a message could not be handled; will try again', { error, ...about });
        await sleep(pause);
      }
    }
  }
}

function isPermanent(error: unknown): boolean {
  return (
    error instanceof Rubbish ||
    error instanceof TypeError ||
    error instanceof RangeError ||
    error instanceof SyntaxError ||
    isUnstorable(error)
  );
}
