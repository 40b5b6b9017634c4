import type { Delivery } from '#contracts';
import { defineCollection, type StoredDocument } from '#database';

export interface NewDelivery {
  _id: string;
  webhookId: string;
  type: string;
  /** The cycle or property that its event is about. */
  subject: string;
  body: string;
}

export interface DeliveryDoc
  extends StoredDocument, NewDelivery, Pick<Delivery, 'state' | 'attempts' | 'createdAt'> {
  rank: string;
  failures: number;
  /** The time of the next attempt. It is set only while the delivery is pending. */
  dueAt?: Date;
  /**
   * Counted from queueing, so that a dead receiver's deliveries do not pile up, and reset when the delivery
   * finishes.
   */
  expiresAt?: Date;
}

/** The delivery state of a webhook's receiver. Its id is the webhook's. */
export interface ReceiverDoc extends StoredDocument {
  busyUntil: Date;
  /** The webhook's revision when the receiver answered 410. */
  goneAtRevision?: number;
  /** No request starts before this time, unless the webhook has a later revision than `pausedAtRevision`. */
  pausedUntil?: Date;
  pausedAtRevision?: number;
}

export const DELIVERIES = defineCollection<DeliveryDoc>('deliveries');
export const RECEIVERS = defineCollection<ReceiverDoc>('receivers');
