import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model, mongo } from 'mongoose';
import { Database, duplicatesIn, FORMAT, rankOf } from '#database';
import type { Upload, UploadDoc } from '#queries';
import { UPLOADS } from '#queries/imports/uploads.collection';

@Injectable()
export class UploadRepository {
  private readonly bulk: mongo.Collection<UploadDoc>;

  constructor(
    @InjectModel(UPLOADS.name) private readonly uploads: Model<UploadDoc>,
    database: Database,
  ) {
    this.bulk = database.collection(UPLOADS);
  }

  /** Stores new upload attempts. Returns those that were stored, without any that another replica stored first. */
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
    const duplicates = await duplicatesIn(this.bulk.bulkWrite(writes, { ordered: false }));
    return docs.filter((_, at) => !duplicates.has(at));
  }

  findUnpublished(before: Date): Promise<UploadDoc[]> {
    return this.uploads
      .find({ unannouncedSince: { $lt: before } })
      .limit(500)
      .lean()
      .exec();
  }

  /** Records that the uploads are on Kafka. It needs no majority: a lost write only publishes them again. */
  async markPublished(uploads: readonly UploadDoc[]): Promise<void> {
    const writes = uploads.map(({ _id, attempt }) => ({
      updateOne: { filter: { _id, attempt }, update: { $unset: { unannouncedSince: true as const } } },
    }));
    await this.bulk.bulkWrite(writes, { writeConcern: { w: 1 } });
  }
}
