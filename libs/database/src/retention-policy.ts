import { Injectable } from '@nestjs/common';
import { AppConfig } from '#runtime';

/** How long what is not part of the record is kept: notices, deliveries, dead letters, batches, uploaded files. */
@Injectable()
export class RetentionPolicy {
  readonly ms: number;

  constructor(config: AppConfig) {
    this.ms = config.env.RETENTION_DAYS * 86_400_000;
  }

  /** For an `expiresAt` field, which MongoDB deletes by. */
  expiry(): Date {
    return new Date(Date.now() + this.ms);
  }
}
