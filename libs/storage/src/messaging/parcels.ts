import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import { sha256 } from '#runtime';
import { Database, type Stored } from '../database.js';
import { unlessDuplicate } from '../errors.js';
import { Retention } from '../retention.js';

interface ParcelDoc extends Stored {
  data: string;
  expiresAt: Date;
}

/** The data of a message between services that is too large for Kafka. The message carries its id. */
@Injectable()
export class Parcels {
  private readonly parcels: Model<ParcelDoc>;

  constructor(
    database: Database,
    private readonly retention: Retention,
  ) {
    this.parcels = database.model<ParcelDoc>('parcels', { data: String, expiresAt: Date });
  }

  async put(data: string): Promise<string> {
    const _id = sha256(data);
    await unlessDuplicate(
      this.parcels.updateOne({ _id }, { data, expiresAt: this.retention.expiry() }, { upsert: true }).exec(),
    );
    return _id;
  }

  async get(id: string): Promise<string | undefined> {
    return (await this.parcels.findById(id).lean())?.data;
  }
}
