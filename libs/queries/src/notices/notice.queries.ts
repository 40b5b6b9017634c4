import { Injectable } from '@nestjs/common';
import { Database, type ReadOnlyCollection } from '#database';
import { NOTICES, type NoticeDoc } from './notices.collection.js';

@Injectable()
export class NoticeQueries {
  private readonly notices: ReadOnlyCollection<NoticeDoc>;

  constructor(database: Database) {
    this.notices = database.readOnly(NOTICES);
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
