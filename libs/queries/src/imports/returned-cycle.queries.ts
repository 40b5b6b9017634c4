import { Injectable } from '@nestjs/common';
import { Database, type ReadOnlyCollection } from '#database';
import type { Returned } from '#domain';
import { RETURNS, type ReturnDoc } from './returns.collection.js';

/** Reads the cycles that were exported from here and came back in a file. */
@Injectable()
export class ReturnedCycleQueries {
  private readonly returns: ReadOnlyCollection<ReturnDoc>;

  constructor(database: Database) {
    this.returns = database.readOnly(RETURNS);
  }

  async *findByImport(importId: string): AsyncGenerator<{ cycleId: string; returned: Returned }> {
    yield* this.returns.find({ importId }).sort({ _id: 1 });
  }
}
