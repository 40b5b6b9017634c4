import { Injectable } from '@nestjs/common';
import { AppConfig } from '#runtime';

/**
 * How long temporary data is kept: notices, deliveries, dead letters, batches and uploaded files. Histories
 * never expire.
 */
@Injectable()
export class RetentionPolicy {
  readonly ms: number;

  constructor(config: AppConfig) {
    this.ms = config.env.RETENTION_DAYS * 86_400_000;
  }

  /** The value for an `expiresAt` field, on which a TTL index deletes the document. */
  expiry(): Date {
    return new Date(Date.now() + this.ms);
  }
}
