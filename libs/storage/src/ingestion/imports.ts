import { Injectable } from '@nestjs/common';
import type { Model, mongo } from 'mongoose';
import type { ImportCounts } from '#contracts';
import type { Finding } from '#domain';
import { Database, FORMAT, Mixed, type StoredDocument } from '../database.js';
import { duplicatesIn } from '../errors.js';

export interface ImportProgress {
  /** `applying`: all of it is on Kafka, and the other services are storing it. */
  state: 'reading' | 'applying' | 'done' | 'failed';
  counts: ImportCounts;
  /** How many commands it was sent as. It is done once as many are in the histories. */
  commands: number;
  findings: readonly Finding[];
}

export interface ImportDoc extends StoredDocument, ImportProgress {
  attempt: number;
  warnings: number;
}

export interface ImportStep {
  readonly _id: string;
  readonly attempt: number;
  readonly progress: ImportProgress;
}

export const NO_COUNTS: ImportCounts = { cycles: 0, approvals: 0, properties: 0, returned: 0 };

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

  async get(id: string, findings?: number): Promise<ImportDoc | undefined> {
    return (await this.getAll([id], findings)).get(id);
  }

  /** With at most `findings` findings each. An error comes first. */
  async getAll(ids: readonly string[], findings = 10_000): Promise<Map<string, ImportDoc>> {
    if (ids.length === 0) return new Map();
    const found = await this.imports
      .find({ _id: { $in: ids } })
      .batchSize(ids.length + 1)
      .slice('findings', findings)
      .lean();
    return new Map(found.map((doc) => [doc._id, doc]));
  }
}

@Injectable()
export class ImportRepository {
  private readonly imports: Model<ImportDoc>;
  private readonly bulk: mongo.Collection<ImportDoc>;

  constructor(database: Database) {
    this.imports = importModel(database);
    this.bulk = database.collection('imports');
  }

  /** Gives those that it moved. A repeat never takes an import back: not once its attempt has got past reading, or a later one has begun. */
  async advance<Step extends ImportStep>(steps: readonly Step[]): Promise<Step[]> {
    if (steps.length === 0) return [];
    const writes = steps.map(({ _id, attempt, progress }) => {
      const warnings = progress.findings.filter(({ severity }) => severity === 'warning').length;
      const filter = { _id, $or: [{ attempt: { $lt: attempt } }, { attempt, state: 'reading' as const }] };
      return {
        replaceOne: { filter, replacement: { format: FORMAT, attempt, ...progress, warnings }, upsert: true },
      };
    });
    const stale = await duplicatesIn(this.bulk.bulkWrite(writes, { ordered: false }));
    return steps.filter((_, at) => !stale.has(at));
  }

  applying(): Promise<Pick<ImportDoc, '_id' | 'commands'>[]> {
    return this.imports.find({ state: 'applying' }, { commands: 1 }).limit(5000).lean().exec();
  }

  async markDone(ids: readonly string[]): Promise<void> {
    if (ids.length > 0)
      await this.imports.updateMany({ _id: { $in: ids }, state: 'applying' }, { state: 'done' });
  }
}
