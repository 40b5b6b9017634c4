import type { Webhook } from '#contracts';
import { defineModel, type StoredDocument } from '#database';

export interface WebhookDoc extends StoredDocument, Omit<Webhook, 'id' | 'createdAt' | 'format'> {
  /** The API's `format`. It is stored as `style`, because `format` holds every document's stored format version. */
  style: Webhook['format'];
  createdAt: Date;
  /** Increases when the webhook is enabled or gets a new URL, which cancels an earlier 410 or pause. */
  revision: number;
  /** In the stored form of `Keyring`, as `oldSecret` is. `signingSecrets` decrypts both. */
  secret: string;
  /** The request that issued the secret. */
  issuedBy: string;
  oldSecret?: string;
  oldSecretUntil?: Date;
}

export const WEBHOOKS = defineModel<WebhookDoc>('webhooks', {
  url: String,
  types: [String],
  style: String,
  enabled: Boolean,
  createdAt: Date,
  revision: Number,
  secret: String,
  issuedBy: String,
  oldSecret: String,
  oldSecretUntil: Date,
});
