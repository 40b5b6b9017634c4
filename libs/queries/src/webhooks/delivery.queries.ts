import { Injectable } from '@nestjs/common';
import type { Delivery, Page, PageQuery } from '#contracts';
import { cursorFilter, Database, pageFrom, type ReadOnlyCollection } from '#database';
import { DELIVERIES, RECEIVERS, type DeliveryDoc, type ReceiverDoc } from './deliveries.collection.js';
import type { WebhookDoc } from './webhooks.collection.js';

@Injectable()
export class DeliveryQueries {
  private readonly deliveries: ReadOnlyCollection<DeliveryDoc>;
  private readonly receivers: ReadOnlyCollection<ReceiverDoc>;

  constructor(database: Database) {
    this.deliveries = database.readOnly(DELIVERIES);
    this.receivers = database.readOnly(RECEIVERS);
  }

  /** Keeps the webhooks that are enabled and whose receivers have not answered 410 Gone. */
  async enabledAmong(webhooks: readonly WebhookDoc[]): Promise<WebhookDoc[]> {
    const receivers =
      webhooks.length === 0
        ? []
        : await this.receivers.find({ _id: { $in: webhooks.map(({ _id }) => _id) } }).toArray();
    return webhooks.filter(
      ({ _id, enabled, revision }) =>
        enabled && receivers.find((receiver) => receiver._id === _id)?.goneAtRevision !== revision,
    );
  }

  async exists(webhookId: string, id: string): Promise<boolean> {
    return (await this.deliveries.findOne({ _id: id }))?.webhookId === webhookId;
  }

  async list(webhookId: string, query: PageQuery): Promise<Page<Delivery>> {
    const rows = await this.deliveries
      .find({ webhookId, ...cursorFilter('rank', '$lt', query) }, { projection: { body: 0 } })
      .sort({ rank: -1 })
      .limit(query.limit + 1)
      .toArray();
    return pageFrom(
      rows,
      query.limit,
      ({ rank }) => rank,
      ({ _id, type, state, createdAt, attempts }) => ({ id: _id, type, state, createdAt, attempts }),
    );
  }
}
