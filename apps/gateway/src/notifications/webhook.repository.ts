import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import { unlessDuplicate } from '#database';
import type { WebhookDoc } from '#queries';
import { WEBHOOKS } from '#queries/webhooks/webhooks.collection';
import { AppConfig, type Keyring } from '#runtime';

/** Writes webhooks. It takes new secrets in clear, and stores them encrypted. */
@Injectable()
export class WebhookRepository {
  private readonly keyring: Keyring;

  constructor(
    @InjectModel(WEBHOOKS.name) private readonly webhooks: Model<WebhookDoc>,
    config: AppConfig,
  ) {
    this.keyring = config.env.WEBHOOKS_ENCRYPTION_KEYS;
  }

  async add(
    webhook: Pick<WebhookDoc, '_id' | 'url' | 'types' | 'style' | 'secret' | 'issuedBy'>,
  ): Promise<void> {
    const secret = this.keyring.encrypt(webhook.secret, webhook._id);
    await unlessDuplicate(
      this.webhooks.create({ ...webhook, secret, enabled: true, createdAt: new Date(), revision: 1 }),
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
   * Replaces the secret, and keeps the old one until `oldSecretUntil`. An old one that cannot be decrypted is dropped,
   * so that a rotation recovers from a lost key. A repeat of the same request changes nothing.
   */
  async rotate(
    webhook: WebhookDoc,
    newSecret: string,
    issuedBy: string,
    oldSecretUntil: Date,
  ): Promise<void> {
    const { _id } = webhook;
    const issued = { secret: this.keyring.encrypt(newSecret, _id), issuedBy };
    await this.webhooks.updateOne(
      { _id, issuedBy: { $eq: webhook.issuedBy, $ne: issuedBy } },
      this.keyring.canDecrypt(webhook.secret, _id)
        ? { $set: { ...issued, oldSecret: this.keyring.reencrypt(webhook.secret, _id), oldSecretUntil } }
        : { $set: issued, $unset: { oldSecret: true, oldSecretUntil: true } },
    );
  }

  /** Encrypts with the first key those of a webhook's secrets that are in clear or have another key. Returns their number. */
  async reencrypt(webhook: WebhookDoc): Promise<number> {
    let count = 0;
    for (const field of ['secret', 'oldSecret'] as const) {
      const { _id, [field]: stored } = webhook;
      const encrypted = stored && this.keyring.reencrypt(stored, _id);
      if (encrypted !== stored)
        count += (await this.webhooks.updateOne({ _id, [field]: stored }, { [field]: encrypted }))
          .modifiedCount;
    }
    return count;
  }

  async remove(id: string): Promise<void> {
    await this.webhooks.deleteOne({ _id: id });
  }
}
