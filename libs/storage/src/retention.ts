import { Injectable } from '@nestjs/common';
import { Settings } from '#runtime';

/** How long what is not part of the record is kept: notices, deliveries, dead letters, batches, uploaded files. */
@Injectable()
export class Retention {
  readonly ms: number;

  constructor(settings: Settings) {
    this.ms = settings.env.RETENTION_DAYS * 86_400_000;
  }

  /** For an `expiresAt` field, which MongoDB deletes by. */
  expiry(): Date {
    return new Date(Date.now() + this.ms);
  }
}
