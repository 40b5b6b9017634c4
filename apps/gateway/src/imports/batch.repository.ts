import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model, mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import {
  cursorFilter,
  Database,
  defineCollection,
  defineModel,
  duplicatesIn,
  FORMAT,
  pageFrom,
  RetentionPolicy,
  unlessDuplicate,
  type StoredDocument,
} from '#database';
import type { Finding } from '#domain';
import { batchCalls, derivedId } from '#runtime';

export interface BatchDoc extends StoredDocument {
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
  /** Whether the file's import is restricted. */
  restricted?: boolean;
  error: Finding | null;
}

interface MemberDoc extends StoredDocument, BatchMember {
  batchId: string;
  expiresAt: Date;
}

export const BATCHES = defineModel<BatchDoc>('batches', {
  name: String,
  requester: String,
  createdAt: Date,
  expiresAt: Date,
});
const BATCH_FILES = defineCollection<MemberDoc>('batch_files');

@Injectable()
export class BatchRepository {
  private readonly members: mongo.Collection<MemberDoc>;

  constructor(
    @InjectModel(BATCHES.name) private readonly batches: Model<BatchDoc>,
    database: Database,
    private readonly retention: RetentionPolicy,
  ) {
    this.members = database.collection(BATCH_FILES);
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

  readonly get = batchCalls(100, async (ids: string[]) => {
    const found = await this.batches.find({ _id: { $in: [...new Set(ids)] } }).lean();
    return ids.map((id): BatchDoc | undefined => found.find(({ _id }) => _id === id));
  });

  /** Adds a file to a batch. The same file under the same name is one member, however often it is sent. */
  readonly add = batchCalls<{ batch: BatchDoc; member: BatchMember }, void>(1000, async (added) => {
    const writes = added.map(({ batch, member }) => {
      const _id = derivedId(batch._id, member.name, member.importId);
      const replacement = { format: FORMAT, batchId: batch._id, ...member, expiresAt: batch.expiresAt };
      return { replaceOne: { filter: { _id, attempt: { $lt: member.attempt } }, replacement, upsert: true } };
    });
    await duplicatesIn(this.members.bulkWrite(writes, { ordered: false }));
  });

  async page(batchId: string, query: PageQuery): Promise<Page<BatchMember>> {
    const rows = await this.members
      .find({ batchId, ...cursorFilter('_id', '$gt', query) })
      .sort({ _id: 1 })
      .limit(query.limit + 1)
      .toArray();
    return pageFrom(
      rows,
      query.limit,
      ({ _id }) => _id,
      (member) => member,
    );
  }
}
