import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Delivery, Page, PageQuery } from '#contracts';
import { timeAt } from '#domain';
import { Database, FORMAT, type StoredDocument } from '../../../database/src/database.js';
import { duplicatesIn, unlessDuplicate } from '../../../database/src/errors.js';
import type { WebhookDoc } from './webhook.queries.js';
import { cursorFilter, pageFrom, rankOf } from '../../../database/src/paging.js';
import { RetentionPolicy } from '../../../database/src/retention-policy.js';

@Injectable()
export class DeliveryQueries {
  private readonly deliveries: mongo.Collection<DeliveryDoc>;
  private readonly receivers: mongo.Collection<ReceiverDoc>;

  constructor(database: Database) {
    this.deliveries = database.collection('deliveries');
    this.receivers = database.collection('receivers');
  }

  /** Those that are switched on, and whose receivers have not said that they are gone. */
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
