import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Webhook } from '#contracts';
import { Database, type StoredDocument } from '../../../database/src/database.js';
import { unlessDuplicate } from '../../../database/src/errors.js';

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
