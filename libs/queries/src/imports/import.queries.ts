import { Injectable } from '@nestjs/common';
import { InjectModel } from '@nestjs/mongoose';
import { type ReadOnlyModel } from '#database';
import { IMPORTS, type ImportDoc } from './imports.collection.js';

@Injectable()
export class ImportQueries {
  constructor(@InjectModel(IMPORTS.name) private readonly imports: ReadOnlyModel<ImportDoc>) {}

  async get(id: string, findings?: number): Promise<ImportDoc | undefined> {
    return (await this.getAll([id], findings)).get(id);
  }

  /** Loads imports with at most `findings` findings each. An error is always the first finding. */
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
