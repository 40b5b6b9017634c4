import { Injectable } from '@nestjs/common';
import { Database, HistoryQueries, type ReadOnlyCollection } from '#database';
import { similarityKey, type Hold, type HoldCommand } from '#domain';
import { HOLD_HISTORY, HOLDS, storedHold, type HoldDoc, type StoredHold } from './holds.collection.js';

/** Reads the stored holds. `ShippingService.holdsOn` adds those that follow from withdrawn rejections. */
@Injectable()
export class HoldQueries {
  readonly history: HistoryQueries<HoldCommand>;
  private readonly holds: ReadOnlyCollection<HoldDoc>;

  constructor(database: Database) {
    this.holds = database.readOnly(HOLDS);
    this.history = new HistoryQueries(database, HOLD_HISTORY);
  }

  async load(ids: readonly string[]): Promise<Map<string, StoredHold>> {
    const docs = await this.holds.find({ _id: { $in: [...new Set(ids)] } }).toArray();
    return new Map(docs.map((doc) => [doc._id, storedHold(doc)]));
  }

  /** The holds on any version of an item, in any letter case, lifted ones too. */
  async findBySimilarId(id: string): Promise<Hold[]> {
    return (await this.holds.find({ itemKey: similarityKey(id) }).toArray()).map(
      (doc) => storedHold(doc).hold,
    );
  }
}
