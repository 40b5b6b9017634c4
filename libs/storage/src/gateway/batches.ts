import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import type { Finding } from '#domain';
import { derivedId } from '#runtime';
import { Database, FORMAT, Mixed, type Stored } from '../database.js';
import { unlessDuplicate } from '../errors.js';
import { beyond, pageFrom } from '../paging.js';
import { Retention } from '../retention.js';

export interface BatchDoc extends Stored {
  name: string | null;
  requester: string;
  createdAt: Date;
  expiresAt: Date;
}

/** A file of a batch: one attempt at an import, or the reason why it could not be stored. */
export interface BatchMember {
  name: string;
  importId: string | null;
  attempt: number;
  known: boolean;
  error: Finding | null;
}

interface MemberDoc extends Stored, BatchMember {
  batchId: string;
  expiresAt: Date;
}

@Injectable()
export class BatchStore {
  private readonly batches: Model<BatchDoc>;
  private readonly members: Model<MemberDoc>;

  constructor(
    database: Database,
    private readonly retention: Retention,
  ) {
    this.batches = database.model<BatchDoc>('batches', {
      name: String,
      requester: String,
      createdAt: Date,
      expiresAt: Date,
    });
    this.members = database.model<MemberDoc>('batch_files', {
      batchId: String,
      name: String,
      importId: String,
      attempt: Number,
      known: Boolean,
      error: Mixed,
      expiresAt: Date,
    });
  }

  async create(id: string, name: string | null, requester: string): Promise<void> {
    await unlessDuplicate(
      this.batches.create({
        _id: id,
        name,
        requester,
        createdAt: new Date(),
        expiresAt: this.retention.expiry(),
      }),
    );
  }

  get(id: string): Promise<BatchDoc | null> {
    return this.batches.findById(id).lean().exec();
  }

  /** The same file under the same name is one member, however often it is sent. */
  async add(batch: BatchDoc, member: BatchMember): Promise<void> {
    const _id = derivedId(batch._id, member.name, member.importId);
    const doc = { _id, format: FORMAT, batchId: batch._id, ...member, expiresAt: batch.expiresAt };
    await unlessDuplicate(
      this.members.replaceOne({ _id, attempt: { $lt: member.attempt } }, doc, { upsert: true }).exec(),
    );
  }

  async page(batchId: string, query: PageQuery): Promise<Page<BatchMember>> {
    const rows = await this.members
      .find({ batchId, ...beyond('_id', '$gt', query) })
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(
      rows,
      query.limit,
      ({ _id }) => _id,
      (member) => member,
    );
  }
}
