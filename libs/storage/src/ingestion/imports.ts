import { Injectable } from '@nestjs/common';
import type { Model } from 'mongoose';
import type { ImportCounts } from '#contracts';
import type { Finding } from '#domain';
import { Database, FORMAT, Mixed, type Stored } from '../database.js';
import { unlessDuplicate } from '../errors.js';

export interface ImportProgress {
  /** `applying`: all of it is on Kafka, and the other services are storing it. */
  state: 'reading' | 'applying' | 'done' | 'failed';
  counts: ImportCounts;
  /** How many commands it was sent as. It is done once as many are in the histories. */
  commands: number;
  findings: readonly Finding[];
}

export interface ImportDoc extends Stored, ImportProgress {
  attempt: number;
  warnings: number;
}

export const NO_COUNTS: ImportCounts = { cycles: 0, approvals: 0, properties: 0 };

function importModel(database: Database): Model<ImportDoc> {
  return database.model<ImportDoc>('imports', {
    attempt: Number,
    state: String,
    counts: Mixed,
    commands: Number,
    findings: [Mixed],
    warnings: Number,
  });
}

@Injectable()
export class ImportQueries {
  private readonly imports: Model<ImportDoc>;

  constructor(database: Database) {
    this.imports = importModel(database);
  }

  /** With at most `findings` findings each. An error comes first. */
  async getAll(ids: readonly string[], findings = 10_000): Promise<Map<string, ImportDoc>> {
    const found = await this.imports
      .find({ _id: { $in: ids } })
      .slice('findings', findings)
      .lean();
    return new Map(found.map((doc) => [doc._id, doc]));
  }
}

@Injectable()
export class ImportStore {
  private readonly imports: Model<ImportDoc>;

  constructor(database: Database) {
    this.imports = importModel(database);
  }

  /** False if this attempt has got past reading, or a later one has begun: a repeat never takes an import back. */
  advance(id: string, attempt: number, progress: ImportProgress): Promise<boolean> {
    const warnings = progress.findings.filter(({ severity }) => severity === 'warning').length;
    const open = { _id: id, $or: [{ attempt: { $lt: attempt } }, { attempt, state: 'reading' as const }] };
    return unlessDuplicate(
      this.imports
        .replaceOne(open, { _id: id, format: FORMAT, attempt, ...progress, warnings }, { upsert: true })
        .exec(),
    );
  }

  applying(): Promise<Pick<ImportDoc, '_id' | 'commands'>[]> {
    return this.imports.find({ state: 'applying' }, { commands: 1 }).limit(5000).lean().exec();
  }

  async markDone(ids: readonly string[]): Promise<void> {
    if (ids.length > 0)
      await this.imports.updateMany({ _id: { $in: ids }, state: 'applying' }, { state: 'done' });
  }
}
