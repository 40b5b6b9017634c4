import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import { sha256 } from '#runtime';
import { Database, type StoredDocument } from '../../../database/src/database.js';
import { unlessDuplicate } from '../../../database/src/errors.js';
import { RetentionPolicy } from '../../../database/src/retention-policy.js';

interface ClaimCheckDoc extends StoredDocument {
  data: string;
  expiresAt: Date;
}

/** The data of a message between services that is too large for Kafka. The message carries its id. */
@Injectable()
export class ClaimCheckRepository {
  private readonly claimChecks: Model<ClaimCheckDoc>;

  constructor(
    database: Database,
    private readonly retention: RetentionPolicy,
  ) {
    this.claimChecks = database.model<ClaimCheckDoc>('parcels', { data: String, expiresAt: Date });
  }

  async put(data: string): Promise<string> {
    const _id = sha256(data);
    await unlessDuplicate(
      this.claimChecks
        .updateOne({ _id }, { data, expiresAt: this.retention.expiry() }, { upsert: true })
        .exec(),
    );
    return _id;
  }

  async get(id: string): Promise<string | undefined> {
    return (await this.claimChecks.findById(id).lean())?.data;
  }
}
