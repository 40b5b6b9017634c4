import { Injectable } from '@nestjs/common';
import mongoose from 'mongoose';
import { Database } from '../../../../libs/database/src/database.js';
import { RetentionPolicy } from '../../../../libs/database/src/retention-policy.js';
import { FileStorage } from '../../../../libs/database/src/files/file-storage.js';
import type { UploadDoc } from '../../../../libs/queries/src/imports/upload.queries.js';

const { ObjectId } = mongoose.mongo;
/** Longer than any upload takes, so that none in progress is taken for abandoned. */
const ABANDONED_MS = 86_400_000;

/** Frees the bytes of files that are no longer needed. An import's record stays, so the same bytes still add nothing. */
@Injectable()
export class FileRetentionService {
  constructor(
    private readonly database: Database,
    private readonly fileStorage: FileStorage,
    private readonly retention: RetentionPolicy,
  ) {}

  async sweep(): Promise<void> {
    const { db } = this.database;
    const uploads = this.database.collection<UploadDoc>('uploads');
    const before = ObjectId.createFromTime(Math.floor((Date.now() - ABANDONED_MS) / 1000));
    const expired = new Date(Date.now() - this.retention.ms);
    const groups = db
      .collection('blobs.chunks')
      .aggregate<{ _id: InstanceType<typeof ObjectId> }>([
        { $match: { files_id: { $lt: before } } },
        { $sort: { files_id: 1 } },
        { $group: { _id: '$files_id' } },
      ]);
    for await (const { _id } of groups) {
      const fileId = _id.toHexString();
      const [upload, document] = await Promise.all([
        uploads.findOne({ fileId }),
        db.collection('documents').findOne({ fileId }),
      ]);
      if (!document && (!upload || upload.createdAt < expired)) await this.fileStorage.remove(fileId);
    }
  }
}
