import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import type { Model, mongo } from 'mongoose';
import { NO_COUNTS } from '#contracts';
import { Database, duplicatesIn, FORMAT } from '#database';
import type { Finding } from '#domain';
import type { ImportDoc, ImportProgress } from '#queries';
import { IMPORTS } from '#queries/imports/imports.collection';

export const READING: ImportProgress = { state: 'reading', counts: NO_COUNTS, commands: 0, findings: [] };

export interface ImportStep {
  readonly _id: string;
  readonly attempt: number;
  readonly progress: ImportProgress;
}

export type UnfinishedImport = Pick<ImportDoc, '_id' | 'attempt' | 'state' | 'commands' | 'resumed'>;

@Injectable()
export class ImportRepository {
  private readonly bulk: mongo.Collection<ImportDoc>;

  constructor(
    @InjectModel(IMPORTS.name) private readonly imports: Model<ImportDoc>,
    database: Database,
  ) {
    this.bulk = database.collection(IMPORTS);
  }

  /**
   * Updates the progress of imports, and returns the steps that were applied. A redelivered message cannot undo
   * progress: a step is ignored once its attempt is past `reading`, or a later attempt has begun.
   */
  async advance<Step extends ImportStep>(steps: readonly Step[]): Promise<Step[]> {
    if (steps.length === 0) return [];
    const writes = steps.map(({ _id, attempt, progress }) => {
      const warnings = progress.findings.filter(({ severity }) => severity === 'warning').length;
      const filter = { _id, $or: [{ attempt: { $lt: attempt } }, { attempt, state: 'reading' as const }] };
      return {
        updateOne: {
          filter,
          update: { $set: { format: FORMAT, attempt, ...progress, warnings } },
          upsert: true,
        },
      };
    });
    const stale = await duplicatesIn(this.bulk.bulkWrite(writes, { ordered: false }));
    return steps.filter((_, at) => !stale.has(at));
  }

  findApplying(): Promise<Pick<ImportDoc, '_id' | 'commands'>[]> {
    return this.imports.find({ state: 'applying' }, { commands: 1 }).limit(5000).lean().exec();
  }

  /** Fails an attempt whose commands are being stored. It keeps its counts and findings. */
  async failApplying(_id: string, attempt: number, error: Finding): Promise<void> {
    await this.imports.updateOne(
      { _id, attempt, state: 'applying' },
      { $set: { state: 'failed' }, $push: { findings: { $each: [error], $position: 0 } } },
    );
  }

  findUnfinished(): Promise<UnfinishedImport[]> {
    return this.imports
      .find({ state: { $in: ['reading', 'applying'] } }, { attempt: 1, state: 1, commands: 1, resumed: 1 })
      .limit(5000)
      .lean()
      .exec();
  }

  /** Puts an import back into the state `reading`. Returns false if it has changed since it was loaded. */
  async reopen({ _id, attempt, state, resumed }: UnfinishedImport): Promise<boolean> {
    const filter = { _id, attempt, state, resumed: resumed ?? { $exists: false } };
    return (await this.bulk.updateOne(filter, { $set: { state: 'reading' } })).matchedCount > 0;
  }

  async recordResumption({ _id, attempt }: UnfinishedImport, times: number): Promise<void> {
    await this.bulk.updateOne({ _id, attempt }, { $set: { resumed: { attempt, times } } });
  }

  async markDone(ids: readonly string[]): Promise<void> {
    if (ids.length > 0)
      await this.imports.updateMany({ _id: { $in: ids }, state: 'applying' }, { state: 'done' });
  }
}
