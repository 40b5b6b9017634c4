import { Injectable } from '@nestjs/common';
import type { Model, mongo } from 'mongoose';
import type { ImportCounts } from '#contracts';
import type { Finding } from '#domain';
import { Database, FORMAT, Mixed, type StoredDocument } from '../../../database/src/database.js';
import { duplicatesIn } from '../../../database/src/errors.js';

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
