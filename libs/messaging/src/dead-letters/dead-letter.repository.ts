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
import type { CommandOrigin } from './command-origin.js';

interface DeadLetterDoc extends StoredDocument, CommandOrigin {
  at: Date;
  rank: string;
  /** The `DeadLetter` as JSON, since its header names may not be valid field names. */
  letter: string;
  replayedAt?: Date;
  /** The `importId`, until the ingestion service has marked that import as failed. */
  importToFail?: string;
  /** Set on the newest of the dead letters that a notice to the admins covered. */
  announcedAt?: Date;
  expiresAt: Date;
}

export interface StoredDeadLetter extends DeadLetter {
  readonly id: string;
  readonly at: string;
  readonly replayedAt: string | null;
}

/** A dead letter whose sender may still be waiting. */
export interface FailedCommand extends CommandOrigin {
  readonly deadLetterId: string;
}

/** The dead letters that the admins have not been told of. */
export interface UnannouncedDeadLetters {
  readonly oldest: StoredDeadLetter;
  readonly newest: StoredDeadLetter;
  readonly lastAnnouncedAt?: Date;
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

  async add(letters: readonly { id: string; letter: DeadLetter; origin: CommandOrigin }[]): Promise<void> {
    const at = new Date();
    const writes = letters.map(({ id, letter, origin }) => {
      const $setOnInsert = {
        format: FORMAT,
        at,
        rank: rankOf(at, id),
        letter: JSON.stringify(letter),
        ...origin,
        importToFail: origin.importId,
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

  async importIdOf(id: string): Promise<string | undefined> {
    return (await this.deadLetters.findOne({ _id: id }))?.importId;
  }

  async markReplayed(id: string): Promise<void> {
    await this.deadLetters.updateOne(
      { _id: id },
      { $set: { replayedAt: new Date() }, $unset: { importToFail: true } },
    );
  }

  /** Finds the dead letters of these commands, without those that were replayed. */
  findFailedCommands(commandIds: readonly string[]): Promise<FailedCommand[]> {
    return this.deadLetters
      .find({ commandId: { $in: commandIds }, replayedAt: { $exists: false } })
      .project<FailedCommand>({ deadLetterId: '$_id', commandId: 1, sentAt: 1, senderId: 1 })
      .toArray();
  }

  /** Marks the dead letters of a command's earlier attempts as replayed, because its sender has sent it again. */
  async markResent(commandId: string, sentAt: string): Promise<void> {
    await this.deadLetters.updateMany(
      { commandId, sentAt: { $ne: sentAt }, replayedAt: { $exists: false } },
      { $set: { replayedAt: new Date() } },
    );
  }

  /** Finds an import that has a dead letter, and is not yet marked as failed. */
  async findImportToFail(): Promise<{ importId: string; deadLetterId: string } | null> {
    const doc = await this.deadLetters.findOne({ importToFail: { $exists: true } });
    return doc?.importToFail === undefined ? null : { importId: doc.importToFail, deadLetterId: doc._id };
  }

  async markImportFailed(importId: string): Promise<void> {
    await this.deadLetters.updateMany({ importToFail: importId }, { $unset: { importToFail: true } });
  }

  async findUnannounced(): Promise<UnannouncedDeadLetters | null> {
    const newest = await this.deadLetters.findOne({}, { sort: { rank: -1 } });
    if (!newest || newest.announcedAt) return null;
    const last = await this.deadLetters.findOne(
      { announcedAt: { $exists: true } },
      { sort: { announcedAt: -1 } },
    );
    const oldest = await this.deadLetters.findOne({ rank: { $gt: last?.rank ?? '' } }, { sort: { rank: 1 } });
    return (
      oldest && {
        oldest: deadLetterOf(oldest),
        newest: deadLetterOf(newest),
        lastAnnouncedAt: last?.announcedAt,
      }
    );
  }

  countSince(at: string): Promise<number> {
    return this.deadLetters.countDocuments({ rank: { $gte: rankOf(new Date(at), '') } });
  }

  async markAnnouncedThrough(id: string): Promise<void> {
    await this.deadLetters.updateOne({ _id: id }, { $set: { announcedAt: new Date() } });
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
