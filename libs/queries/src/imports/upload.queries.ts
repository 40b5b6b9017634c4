import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Page, PageQuery } from '#contracts';
import { cursorFilter, pageFrom, type ReadOnlyModel } from '#database';
import { UPLOADS, type UploadDoc } from './uploads.collection.js';

@Injectable()
export class UploadQueries {
  constructor(@InjectModel(UPLOADS.name) private readonly uploads: ReadOnlyModel<UploadDoc>) {}

  get(id: string): Promise<UploadDoc | null> {
    return this.uploads.findById(id).lean().exec();
  }

  findByFile(fileId: string): Promise<UploadDoc | null> {
    return this.uploads.findOne({ fileId }).lean().exec();
  }

  async getAll(ids: readonly string[]): Promise<Map<string, UploadDoc>> {
    const found = await this.uploads
      .find({ _id: { $in: ids } })
      .batchSize(ids.length + 1)
      .lean();
    return new Map(found.map((upload) => [upload._id, upload]));
  }

  /** Lists the uploads whose rank lies between two others, oldest first. */
  between(after: string, before: string, limit: number): Promise<UploadDoc[]> {
    return this.uploads
      .find({ rank: { $gt: after, $lt: before } })
      .sort({ rank: 1 })
      .limit(limit)
      .lean()
      .exec();
  }

  /** Lists a requester's uploads, newest first, or all uploads if `requester` is null. */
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
