import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import { defineModel, RetentionPolicy, unlessDuplicate, type StoredDocument } from '#database';
import { sha256 } from '#runtime';

interface ClaimCheckDoc extends StoredDocument {
  data: string;
  expiresAt: Date;
}

export const CLAIM_CHECKS = defineModel<ClaimCheckDoc>('parcels', { data: String, expiresAt: Date });

/**
 * Stores the data of an internal message that is too large for Kafka. The message carries only the id (the claim
 * check pattern).
 */
@Injectable()
export class ClaimCheckRepository {
  constructor(
    @InjectModel(CLAIM_CHECKS.name) private readonly claimChecks: Model<ClaimCheckDoc>,
    private readonly retention: RetentionPolicy,
  ) {}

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
