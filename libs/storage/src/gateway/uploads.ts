import { Injectable } from '@nestjs/common';
import type { Model, mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import { Database, FORMAT, type StoredDocument } from '../database.js';
import { duplicatesIn } from '../errors.js';
import { cursorFilter, pageFrom, rankOf } from '../paging.js';

export interface Upload {
  name: string;
  bytes: number;
  fileId: string;
  encoding?: string;
  restricted: boolean;
  requester: string;
  requesterName: string;
}

/** A file that was sent for import. Its id is the SHA-256 of its bytes. */
export interface UploadDoc extends StoredDocument, Upload {
  /** Goes up when a file that failed is sent again. */
  attempt: number;
  createdAt: Date;
  rank: string;
  /** Set until ingestion has been told. */
  unannouncedSince?: Date;
}

function uploadModel(database: Database): Model<UploadDoc> {
  return database.model<UploadDoc>('uploads', {
    name: String,
    bytes: Number,
    fileId: String,
    encoding: String,
    restricted: Boolean,
    requester: String,
    requesterName: String,
    attempt: Number,
    createdAt: Date,
    rank: String,
    unannouncedSince: Date,
  });
}

@Injectable()
export class UploadQueries {
  private readonly uploads: Model<UploadDoc>;

  constructor(database: Database) {
    this.uploads = uploadModel(database);
  }

  get(id: string): Promise<UploadDoc | null> {
    return this.uploads.findById(id).lean().exec();
  }

  async getAll(ids: readonly string[]): Promise<Map<string, UploadDoc>> {
    const found = await this.uploads
      .find({ _id: { $in: ids } })
      .batchSize(ids.length + 1)
      .lean();
    return new Map(found.map((upload) => [upload._id, upload]));
  }

  /** Newest first; anyone's if `requester` is null. */
  async list(requester: string | null, query: PageQuery): Promise<Page<UploadDoc>> {
    const filter = { ...(requester !== null && { requester }), ...cursorFilter('rank', '$lt', query) };
    const rows = await this.uploads
      .find(filter)
      .sort({ rank: -1 })
      .limit(query.limit + 1)
      .lean();
    return pageFrom(
      rows,
      query.limit,
      ({ rank }) => rank,
      (upload) => upload,
    );
  }
}

@Injectable()
export class UploadRepository {
  private readonly uploads: Model<UploadDoc>;
  private readonly bulk: mongo.Collection<UploadDoc>;

  constructor(database: Database) {
    this.uploads = uploadModel(database);
    this.bulk = database.collection('uploads');
  }

  /** Records attempts. Gives those that no one else has just recorded. */
  async record(attempts: readonly (Upload & { _id: string; attempt: number })[]): Promise<UploadDoc[]> {
    if (attempts.length === 0) return [];
    const createdAt = new Date();
    const docs = attempts.map((upload) => ({
      format: FORMAT,
      ...upload,
      createdAt,
      rank: rankOf(createdAt, upload._id),
      unannouncedSince: createdAt,
    }));
    const writes = docs.map((doc) => ({
      replaceOne: { filter: { _id: doc._id, attempt: doc.attempt - 1 }, replacement: doc, upsert: true },
    }));
    const lost = await duplicatesIn(this.bulk.bulkWrite(writes, { ordered: false }));
    return docs.filter((_, at) => !lost.has(at));
  }

  findUnpublished(before: Date): Promise<UploadDoc[]> {
    return this.uploads
      .find({ unannouncedSince: { $lt: before } })
      .limit(500)
      .lean()
      .exec();
  }

  /** If this write is lost, the upload is only announced again. */
  async markPublished(uploads: readonly UploadDoc[]): Promise<void> {
    const writes = uploads.map(({ _id, attempt }) => ({
      updateOne: { filter: { _id, attempt }, update: { $unset: { unannouncedSince: true as const } } },
    }));
    await this.bulk.bulkWrite(writes, { writeConcern: { w: 1 } });
  }
}
