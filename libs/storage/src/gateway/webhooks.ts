import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Webhook } from '#contracts';
import { Database, type StoredDocument } from '../database.js';
import { unlessDuplicate } from '../errors.js';

export interface WebhookDoc extends StoredDocument, Omit<Webhook, 'id' | 'createdAt' | 'format'> {
  /** The API's `format`, a name that every stored document has for its version. */
  style: Webhook['format'];
  createdAt: Date;
  /** Goes up when it is switched on or gets a new address, which overrules an earlier 410. */
  revision: number;
  secret: string;
  /** The request that issued the secret. */
  issuedBy: string;
  oldSecret?: string;
  oldSecretUntil?: Date;
}

function webhookModel(database: Database): Model<WebhookDoc> {
  const secrets = { secret: String, issuedBy: String, oldSecret: String, oldSecretUntil: Date };
  return database.model<WebhookDoc>('webhooks', {
    url: String,
    types: [String],
    style: String,
    enabled: Boolean,
    createdAt: Date,
    revision: Number,
    ...secrets,
  });
}

@Injectable()
export class WebhookQueries {
  private readonly webhooks: Model<WebhookDoc>;

  constructor(database: Database) {
    this.webhooks = webhookModel(database);
  }

  all(): Promise<WebhookDoc[]> {
    return this.webhooks.find().sort({ _id: 1 }).lean().exec();
  }

  get(id: string): Promise<WebhookDoc | null> {
    return this.webhooks.findById(id).lean().exec();
  }
}

@Injectable()
export class WebhookRepository {
  private readonly webhooks: Model<WebhookDoc>;

  constructor(database: Database) {
    this.webhooks = webhookModel(database);
  }

  async add(
    webhook: Pick<WebhookDoc, '_id' | 'url' | 'types' | 'style' | 'secret' | 'issuedBy'>,
  ): Promise<void> {
    await unlessDuplicate(
      this.webhooks.create({ ...webhook, enabled: true, createdAt: new Date(), revision: 1 }),
    );
  }

  async change(
    id: string,
    change: Partial<Pick<WebhookDoc, 'url' | 'types' | 'style' | 'enabled'>>,
  ): Promise<void> {
    const $set = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    await this.webhooks.updateOne(
      { _id: id },
      { $set, $inc: { revision: change.enabled || change.url ? 1 : 0 } },
    );
  }

  /** A repeat of the same request rotates nothing. */
  async rotate(
    { _id, secret: oldSecret }: WebhookDoc,
    secret: string,
    issuedBy: string,
    oldSecretUntil: Date,
  ): Promise<void> {
    await this.webhooks.updateOne(
      { _id, secret: oldSecret, issuedBy: { $ne: issuedBy } },
      { secret, issuedBy, oldSecret, oldSecretUntil },
    );
  }

  async remove(id: string): Promise<void> {
    await this.webhooks.deleteOne({ _id: id });
  }
}
