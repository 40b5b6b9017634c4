import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import { unlessDuplicate } from '#database';
import type { WebhookDoc } from '#queries';
import { WEBHOOKS } from '#queries/webhooks/webhooks.collection';

@Injectable()
export class WebhookRepository {
  constructor(@InjectModel(WEBHOOKS.name) private readonly webhooks: Model<WebhookDoc>) {}

  async add(
    webhook: Pick<WebhookDoc, '_id' | 'url' | 'types' | 'style' | 'secret' | 'issuedBy'>,
  ): Promise<void> {
    await unlessDuplicate(
      this.webhooks.create({ ...webhook, enabled: true, createdAt: new Date(), revision: 1 }),
    );
  }

  async update(
    id: string,
    change: Partial<Pick<WebhookDoc, 'url' | 'types' | 'style' | 'enabled'>>,
  ): Promise<void> {
    const $set = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    await this.webhooks.updateOne(
      { _id: id },
      { $set, $inc: { revision: change.enabled || change.url ? 1 : 0 } },
    );
  }

  /**
   * Replaces the secret, and keeps the old one until `oldSecretUntil`. A repeat of the same request changes
   * nothing.
   */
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
