import { Injectable } from '@nestjs/common';
import type { Model, mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import { Database, FORMAT, type StoredDocument } from '../../../database/src/database.js';
import { duplicatesIn } from '../../../database/src/errors.js';
import { cursorFilter, pageFrom, rankOf } from '../../../database/src/paging.js';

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
