import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import { Database, FORMAT, type Stored } from '../database.js';
import { unlessDuplicate } from '../errors.js';
import { beyond, pageFrom, rankOf } from '../paging.js';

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
export interface UploadDoc extends Stored, Upload {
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

  /** Newest first; anyone's if `requester` is null. */
  async list(requester: string | null, query: PageQuery): Promise<Page<UploadDoc>> {
    const filter = { ...(requester !== null && { requester }), ...beyond('rank', '$lt', query) };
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
export class UploadStore {
  private readonly uploads: Model<UploadDoc>;

  constructor(database: Database) {
    this.uploads = uploadModel(database);
  }

  /** Records one attempt at these bytes. Null if someone else has just recorded the same attempt. */
  async record(id: string, attempt: number, upload: Upload): Promise<UploadDoc | null> {
    const createdAt = new Date();
    const doc = {
      _id: id,
      format: FORMAT,
      ...upload,
      attempt,
      createdAt,
      rank: rankOf(createdAt, id),
      unannouncedSince: createdAt,
    };
    return (await unlessDuplicate(
      this.uploads.replaceOne({ _id: id, attempt: attempt - 1 }, doc, { upsert: true }).exec(),
    ))
      ? doc
      : null;
  }

  unannounced(before: Date): Promise<UploadDoc[]> {
    return this.uploads
      .find({ unannouncedSince: { $lt: before } })
      .limit(500)
      .lean()
      .exec();
  }

  /** If this write is lost, the upload is only announced again. */
  async markAnnounced({ _id, attempt }: UploadDoc): Promise<void> {
    await this.uploads.updateOne(
      { _id, attempt },
      { $unset: { unannouncedSince: 1 } },
      { writeConcern: { w: 1 } },
    );
  }
}
