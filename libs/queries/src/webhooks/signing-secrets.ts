import { DecryptionError, messageOf, type Keyring } from '#runtime';
import type { WebhookDoc } from './webhooks.collection.js';

/**
 * Decrypts the secrets that sign a webhook's deliveries: the current one, and for a time after a rotation the old one.
 * @throws DecryptionError, which names the webhook and the way out.
 */
export function signingSecrets(
  { _id, secret, oldSecret, oldSecretUntil }: WebhookDoc,
  keyring: Keyring,
): [current: string, ...old: string[]] {
  const old = oldSecret && oldSecretUntil && oldSecretUntil > new Date() ? [oldSecret] : [];
  try {
    return [keyring.decrypt(secret, _id), ...old.map((stored) => keyring.decrypt(stored, _id))];
  } catch (error) {
    throw new DecryptionError(
      `the secret of webhook ${_id} cannot be decrypted, because ${messageOf(error)}: check WEBHOOKS_ENCRYPTION_KEYS, or rotate the secret`,
    );
  }
}
