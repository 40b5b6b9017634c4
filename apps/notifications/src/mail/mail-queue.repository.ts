import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import {
  Database,
  defineCollection,
  FORMAT,
  type DueJob,
  type StoredDocument,
  type TransactionSession,
} from '#database';
import { AppConfig } from '#runtime';

/** During a burst, the first notice waits at most this many times `MAIL_SETTLE_MS`. */
const MAX_SETTLE_PERIODS = 30;

/** How far one user's notices have been mailed. */
export interface Mailbox extends StoredDocument {
  /** The sequence of the user's latest notice. */
  sequence: number;
  mailedThrough?: number;
  /**
   * The sequence of the last notice in the mail being sent. It is fixed before sending, so a retry sends the
   * same mail.
   */
  sendingThrough?: number;
  /** When the oldest notice that is not mailed was recorded. */
  waitingSince?: Date;
  dueAt?: Date;
  /** The earliest time for the next mail, while one is being sent or is postponed. New notices do not override it. */
  notBefore?: Date;
  failures?: number;
  putOff?: boolean;
  /** The latest change of the user's parties that `NoticeBackfill` has handled. */
  caughtUpTo?: Date;
}

const MAILBOXES = defineCollection<Mailbox>('mailboxes');

@Injectable()
export class MailQueueRepository {
  private readonly mailboxes: mongo.Collection<Mailbox>;
  private readonly settleMs: number;

  constructor(database: Database, config: AppConfig) {
    this.mailboxes = database.collection(MAILBOXES);
    this.settleMs = config.env.MAIL_SETTLE_MS;
  }

  get(userId: string): Promise<Mailbox | null> {
    return this.mailboxes.findOne({ _id: userId });
  }

  async lastSequences(userIds: readonly string[]): Promise<Map<string, number>> {
    const found = await this.mailboxes.find({ _id: { $in: [...new Set(userIds)] } }).toArray();
    return new Map(found.map(({ _id, sequence }) => [_id, sequence]));
  }

  /** Schedules mail for users with new notices. Each notice delays the mail a little, so a burst becomes one mail. */
  async enqueue(sequences: ReadonlyMap<string, number>, session: TransactionSession): Promise<void> {
    const now = new Date();
    const waitingSince = { $ifNull: ['$waitingSince', now] };
    const settled = {
      $min: [
        new Date(now.getTime() + this.settleMs),
        { $add: [waitingSince, this.settleMs * MAX_SETTLE_PERIODS] },
      ],
    };
    const dueAt = { $max: [settled, '$notBefore'] };
    const writes = [...sequences].map(([_id, sequence]) => ({
      updateOne: {
        filter: { _id },
        update: [{ $set: { format: FORMAT, sequence, waitingSince, dueAt } }],
        upsert: true,
      },
    }));
    await this.mailboxes.bulkWrite(writes, { session });
  }

  async findDue(by: Date): Promise<DueJob[]> {
    const found = await this.mailboxes
      .find({ dueAt: { $lte: by } })
      .sort({ dueAt: 1 })
      .limit(1000)
      .toArray();
    return found.map(({ _id, dueAt = by }) => ({ id: _id, dueAt }));
  }

  /** Leases a mailbox until `until`, when it falls due again. Returns null if it is not due. */
  claim(userId: string, until: Date): Promise<Mailbox | null> {
    const claimed = {
      dueAt: until,
      notBefore: until,
      putOff: false,
      sendingThrough: { $ifNull: ['$sendingThrough', '$sequence'] },
    };
    return this.mailboxes.findOneAndUpdate(
      { _id: userId, dueAt: { $lte: new Date() } },
      [{ $set: claimed }],
      { returnDocument: 'after' },
    );
  }

  /** Extends the lease that `claim` gave. It does nothing once the attempt has been marked as sent or failed. */
  async renewLease({ _id, sendingThrough, failures }: Mailbox, until: Date): Promise<void> {
    await this.mailboxes.updateOne(
      { _id, sendingThrough, failures: failures ?? { $exists: false } },
      { $max: { dueAt: until, notBefore: until } },
    );
  }

  async markSent({ _id, sendingThrough }: Mailbox): Promise<void> {
    const ifMore = (value: Date): object => ({
      $cond: [{ $gt: ['$sequence', sendingThrough] }, value, '$$REMOVE'],
    });
    const next = {
      mailedThrough: sendingThrough,
      waitingSince: ifMore(new Date()),
      dueAt: ifMore(new Date(Date.now() + this.settleMs)),
    };
    await this.mailboxes.updateOne({ _id, sendingThrough }, [
      { $set: next },
      { $unset: ['sendingThrough', 'notBefore', 'failures'] },
    ]);
  }

  async markFailed({ _id, sendingThrough }: Mailbox, retryAt: Date): Promise<void> {
    await this.mailboxes.updateOne(
      { _id, sendingThrough },
      { $set: { dueAt: retryAt, notBefore: retryAt }, $inc: { failures: 1 } },
    );
  }

  /** Postpones a mail for quiet hours or a digest. Notices that arrive meanwhile join the same mail. */
  async postpone({ _id, failures }: Mailbox, until: Date): Promise<void> {
    await this.mailboxes.updateOne(
      { _id },
      {
        $set: { dueAt: until, notBefore: until, putOff: true },
        ...(!failures && { $unset: { sendingThrough: true } }),
      },
    );
  }

  /** Makes a postponed mail due now, because the user's preferences may have changed. */
  async reschedule(userId: string): Promise<void> {
    await this.mailboxes.updateOne(
      { _id: userId, putOff: true },
      { $set: { dueAt: new Date() }, $unset: { notBefore: true } },
    );
  }

  async markBackfilled(userId: string, to: Date): Promise<void> {
    await this.mailboxes.updateOne(
      { _id: userId },
      { $max: { caughtUpTo: to }, $setOnInsert: { format: FORMAT, sequence: 0 } },
      { upsert: true },
    );
  }
}
