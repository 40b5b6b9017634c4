import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { Database, FORMAT, RetentionPolicy, retryOnConflict } from '#database';
import { timeAt } from '#domain';
import type { NewNotice, NoticeDoc } from '#queries';
import { NOTICES } from '#queries/notices/notices.collection';
import { MailQueueRepository } from '../mail/mail-queue.repository.js';

@Injectable()
export class NoticeRepository {
  private readonly notices: mongo.Collection<NoticeDoc>;

  constructor(
    private readonly database: Database,
    private readonly mailQueue: MailQueueRepository,
    private readonly retention: RetentionPolicy,
  ) {
    this.notices = database.collection(NOTICES);
  }

  /**
   * Stores new notices with each user's next sequence numbers, and schedules their mail. Returns the ids of the
   * users who got any.
   */
  record(notices: readonly NewNotice[]): Promise<string[]> {
    const distinct = [...new Map(notices.map((notice) => [notice.id, notice])).values()];
    return distinct.length === 0 ? Promise.resolve([]) : retryOnConflict(() => this.recordNew(distinct));
  }

  private async recordNew(notices: readonly NewNotice[]): Promise<string[]> {
    const [known, last] = await Promise.all([
      this.notices
        .find(
          { _id: { $in: notices.map(({ id }) => id) } },
          { projection: { _id: 1 }, batchSize: notices.length + 1 },
        )
        .toArray(),
      this.mailQueue.lastSequences(notices.map(({ userId }) => userId)),
    ]);
    const recorded = new Set(known.map(({ _id }) => _id));
    const [at, expiresAt] = [timeAt(Date.now()), this.retention.expiry()];
    const sequences = new Map<string, number>();
    const docs = notices
      .filter(({ id }) => !recorded.has(id))
      .map(({ id, ...notice }): NoticeDoc => {
        const sequence = (sequences.get(notice.userId) ?? last.get(notice.userId) ?? 0) + 1;
        sequences.set(notice.userId, sequence);
        return { _id: id, format: FORMAT, ...notice, sequence, at, expiresAt };
      });
    if (docs.length === 0) return [];
    await this.database.transaction(async (session) => {
      await this.notices.insertMany(docs, { session });
      await this.mailQueue.enqueue(sequences, session);
    });
    return [...sequences.keys()];
  }
}
