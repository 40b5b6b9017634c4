import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Delivery } from '#contracts';
import { Database, duplicatesIn, FORMAT, rankOf, RetentionPolicy, unlessDuplicate } from '#database';
import { timeAt } from '#domain';
import type { DeliveryDoc, NewDelivery, ReceiverDoc, WebhookDoc } from '#queries';
import { DELIVERIES, RECEIVERS } from '#queries/webhooks/deliveries.collection';

export interface DeliveryResult {
  readonly delivery: DeliveryDoc;
  readonly attempt: Delivery['attempts'][number];
  /** When to try again; null if the delivery succeeded. */
  readonly retryAt: Date | null;
  /** The time, in milliseconds, before which no other request may go to the receiver; 0 if there is none. */
  readonly pauseUntil: number;
}

@Injectable()
export class DeliveryRepository {
  private readonly deliveries: mongo.Collection<DeliveryDoc>;
  private readonly receivers: mongo.Collection<ReceiverDoc>;

  constructor(
    database: Database,
    private readonly retention: RetentionPolicy,
  ) {
    this.deliveries = database.collection(DELIVERIES);
    this.receivers = database.collection(RECEIVERS);
  }

  async add(deliveries: readonly NewDelivery[]): Promise<void> {
    const dueAt = new Date();
    const fresh = {
      format: FORMAT,
      state: 'pending' as const,
      attempts: [],
      failures: 0,
      createdAt: timeAt(dueAt.getTime()),
      dueAt,
      expiresAt: this.retention.expiry(),
    };
    const docs = deliveries.map((delivery, at) => ({
      ...delivery,
      ...fresh,
      rank: rankOf(dueAt, `${String(at).padStart(6, '0')} ${delivery._id}`),
    }));
    if (docs.length > 0) await duplicatesIn(this.deliveries.insertMany(docs, { ordered: false }));
  }

  async findWebhookIdsWithDue(): Promise<string[]> {
    const due = { dueAt: { $exists: true, $lte: new Date() } };
    const groups = this.deliveries.aggregate<{ _id: string }>(
      [{ $match: due }, { $group: { _id: '$webhookId' } }],
      { hint: 'pending' },
    );
    return (await groups.toArray()).map(({ _id }) => _id);
  }

  findDue(webhookId: string, limit: number): Promise<DeliveryDoc[]> {
    return this.deliveries
      .find({ webhookId, dueAt: { $exists: true, $lte: new Date() } })
      .sort({ dueAt: 1, rank: 1 })
      .limit(limit)
      .toArray();
  }

  async record(results: readonly DeliveryResult[]): Promise<void> {
    const writes = results.map(({ delivery, attempt, retryAt }) => {
      const outcome = retryAt
        ? { $set: { dueAt: retryAt }, $inc: { failures: 1 }, $min: { expiresAt: this.retention.expiry() } }
        : this.finished('delivered');
      return {
        updateOne: {
          filter: { _id: delivery._id },
          update: { ...outcome, $push: { attempts: { $each: [attempt], $slice: -20 } } },
        },
      };
    });
    if (writes.length > 0) await this.deliveries.bulkWrite(writes, { ordered: false });
  }

  async stopAll(webhookId: string): Promise<void> {
    await this.deliveries.updateMany({ webhookId, dueAt: { $exists: true } }, this.finished('stopped'));
  }

  async requeue(id: string): Promise<void> {
    await this.deliveries.updateOne(
      { _id: id },
      { $set: { state: 'pending', dueAt: new Date(), failures: 0, expiresAt: this.retention.expiry() } },
    );
  }

  /**
   * Leases a receiver, so that one replica at a time sends to it. A lost write causes at worst a repeated delivery.
   * Returns false if the receiver is leased, or is paused at the webhook's `revision`.
   */
  claim(webhookId: string, revision: number, busyUntil: Date): Promise<boolean> {
    const now = new Date();
    const paused = { pausedUntil: { $gt: now }, pausedAtRevision: revision };
    const free = { _id: webhookId, busyUntil: { $lte: now }, $nor: [paused] };
    return unlessDuplicate(
      this.receivers.updateOne(
        free,
        { $set: { format: FORMAT, busyUntil } },
        { upsert: true, writeConcern: { w: 1 } },
      ),
    );
  }

  async release(webhookId: string): Promise<void> {
    await this.receivers.updateOne(
      { _id: webhookId },
      { $set: { busyUntil: new Date(0) } },
      { writeConcern: { w: 1 } },
    );
  }

  async pause({ _id, revision }: WebhookDoc, until: Date): Promise<void> {
    await this.receivers.updateOne({ _id }, { $set: { pausedUntil: until, pausedAtRevision: revision } });
  }

  async markGone({ _id, revision }: WebhookDoc): Promise<void> {
    await this.receivers.updateOne({ _id }, { $set: { goneAtRevision: revision } });
  }

  private finished(state: 'delivered' | 'stopped'): { $set: Partial<DeliveryDoc>; $unset: { dueAt: true } } {
    return { $set: { state, expiresAt: this.retention.expiry() }, $unset: { dueAt: true } };
  }
}
