import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import { type ReadOnlyModel } from '#database';
import { WEBHOOKS, type WebhookDoc } from './webhooks.collection.js';

@Injectable()
export class WebhookQueries {
  constructor(@InjectModel(WEBHOOKS.name) private readonly webhooks: ReadOnlyModel<WebhookDoc>) {}

  all(): Promise<WebhookDoc[]> {
    return this.webhooks.find().sort({ _id: 1 }).lean().exec();
  }

  get(id: string): Promise<WebhookDoc | null> {
    return this.webhooks.findById(id).lean().exec();
  }
}
