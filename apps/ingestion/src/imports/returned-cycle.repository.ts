import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { Database, duplicatesIn, FORMAT } from '#database';
import type { Returned } from '#domain';
import type { ReturnDoc } from '#queries';
import { RETURNS } from '#queries/imports/returns.collection';

/**
 * Stores cycles that were exported from here and came back in a file. They create no new cycle, and wait to be
 * compared and merged.
 */
@Injectable()
export class ReturnedCycleRepository {
  private readonly returns: mongo.Collection<ReturnDoc>;

  constructor(database: Database) {
    this.returns = database.collection(RETURNS);
  }

  async add(returned: readonly { importId: string; cycleId: string; returned: Returned }[]): Promise<void> {
    const docs = returned.map((one) => ({ _id: `${one.importId} ${one.cycleId}`, format: FORMAT, ...one }));
    if (docs.length > 0) await duplicatesIn(this.returns.insertMany(docs, { ordered: false }));
  }
}
