import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model } from 'mongoose';
import { defineModel, RetentionPolicy, unlessDuplicate, type StoredDocument } from '#database';
import { sha256 } from '#runtime';

interface ClaimCheckDoc extends StoredDocument {
  data: string;
  expiresAt: Date;
}

/** A claim check is one document, and MongoDB stores at most 16 MiB. */
const MAX_BYTES = 15 * 2 ** 20;

export class MessageTooLargeError extends RangeError {}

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
    if (Buffer.byteLength(data) > MAX_BYTES)
      throw new MessageTooLargeError(
        `the command is too large: the limit is ${MAX_BYTES.toLocaleString('en-US')} bytes`,
      );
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
