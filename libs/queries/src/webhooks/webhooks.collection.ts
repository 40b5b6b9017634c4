import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Webhook } from '#contracts';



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

export function webhookModel(database: Database): Model<WebhookDoc> {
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
