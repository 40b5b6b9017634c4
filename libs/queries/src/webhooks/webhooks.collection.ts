import type { Webhook } from '#contracts';
import { defineModel, type StoredDocument } from '#database';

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
