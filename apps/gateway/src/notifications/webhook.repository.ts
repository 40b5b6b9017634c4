import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Webhook } from '#contracts';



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
