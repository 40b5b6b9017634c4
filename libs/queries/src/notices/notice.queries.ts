import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Notice } from '#contracts';
import { timeAt, type TurnRef } from '#domain';
import { Database, FORMAT, type StoredDocument } from '../../../database/src/database.js';
import { retryOnConflict } from '../../../database/src/errors.js';
import { RetentionPolicy } from '../../../database/src/retention-policy.js';
import { MailQueueRepository } from '../../../../apps/notifications/src/mail/mail-queue.repository.js';

@Injectable()
export class NoticeQueries {
  private readonly notices: mongo.Collection<NoticeDoc>;

  constructor(database: Database) {
    this.notices = database.collection('notices');
  }

  async latestSequence(userId: string): Promise<number> {
    return (await this.notices.findOne({ userId }, { sort: { sequence: -1 } }))?.sequence ?? 0;
  }

  async getAll(ids: readonly string[]): Promise<NoticeDoc[]> {
    return ids.length === 0 ? [] : this.notices.find({ _id: { $in: ids } }).toArray();
  }

  /** A user's notices with a sequence above `after`, oldest first. */
  after(userId: string, after: number, limit: number): Promise<NoticeDoc[]> {
    return this.notices
      .find({ userId, sequence: { $gt: after } })
      .sort({ sequence: 1 })
      .limit(limit)
      .toArray();
  }
}
