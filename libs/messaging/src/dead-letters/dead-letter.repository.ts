import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { DeadLetter, Page, PageQuery } from '#contracts';
import {
  cursorFilter,
  Database,
  defineCollection,
  FORMAT,
  rankOf,
  RetentionPolicy,
  sizeLimitedPageFrom,
  type StoredDocument,
} from '#database';
import { timeAt } from '#domain';

interface DeadLetterDoc extends StoredDocument {
  at: Date;
  rank: string;
  /** The `DeadLetter` as JSON, since its header names may not be valid field names. */
  letter: string;
  replayedAt?: Date;
  expiresAt: Date;
}

export interface StoredDeadLetter extends DeadLetter {
  readonly id: string;
  readonly at: string;
  readonly replayedAt: string | null;
}

const DEAD_LETTERS = defineCollection<DeadLetterDoc>('dead_letters');

/** A copy of the dead-letter topic that admins can page through. */
@Injectable()
export class DeadLetterRepository {
  private readonly deadLetters: mongo.Collection<DeadLetterDoc>;

  constructor(
    database: Database,
    private readonly retention: RetentionPolicy,
  ) {
    this.deadLetters = database.collection(DEAD_LETTERS);
  }

  async add(letters: readonly { id: string; letter: DeadLetter }[]): Promise<void> {
    const at = new Date();
    const writes = letters.map(({ id, letter }) => {
      const $setOnInsert = {
        format: FORMAT,
        at,
        rank: rankOf(at, id),
        letter: JSON.stringify(letter),
        expiresAt: this.retention.expiry(),
      };
      return { updateOne: { filter: { _id: id }, update: { $setOnInsert }, upsert: true } };
    });
    await this.deadLetters.bulkWrite(writes, { ordered: false });
  }

  list(query: PageQuery): Promise<Page<StoredDeadLetter>> {
    const cursor = this.deadLetters
      .find(cursorFilter('rank', '$lt', query))
      .sort({ rank: -1 })
      .limit(query.limit + 1);
    return sizeLimitedPageFrom(cursor, query.limit, {
      key: ({ rank }) => rank,
      item: deadLetterOf,
      bytes: ({ letter }) => letter.length,
    });
  }

  async get(id: string): Promise<StoredDeadLetter | null> {
    const doc = await this.deadLetters.findOne({ _id: id });
    return doc && deadLetterOf(doc);
  }

  async markReplayed(id: string): Promise<void> {
    await this.deadLetters.updateOne({ _id: id }, { $set: { replayedAt: new Date() } });
  }
}

function deadLetterOf({ _id, at, letter, replayedAt }: DeadLetterDoc): StoredDeadLetter {
  return {
    id: _id,
    at: timeAt(at.getTime()),
    ...(JSON.parse(letter) as DeadLetter),
    replayedAt: replayedAt ? timeAt(replayedAt.getTime()) : null,
  };
}
