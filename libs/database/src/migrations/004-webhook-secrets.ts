import type { Keyring } from '#runtime';
import type { Migration } from './runner.js';

/**
 * Encrypts the webhooks' secrets. With no key it leaves them in clear, and the gateway encrypts them once it has one.
 * Either way it keeps earlier releases, which cannot decrypt, from opening the database.
 */
export const webhookSecrets = (keyring: Keyring): Migration => ({
  name: '004-webhook-secrets',
  async up(db) {
    const webhooks = db.collection<{ _id: string; secret: string; oldSecret?: string }>('webhooks');
    for await (const webhook of webhooks.find())
      for (const field of ['secret', 'oldSecret'] as const) {
        const { _id, [field]: stored } = webhook;
        if (stored !== undefined)
          await webhooks.updateOne(
            { _id, [field]: stored },
            { $set: { [field]: keyring.reencrypt(stored, _id) } },
          );
      }
  },
});
