import { Injectable } from '@nestjs/common';
import type { HistoryQueries } from '#database';
import { CycleQueries } from './cycles/cycle.queries.js';
import { HoldQueries } from './holds/hold.queries.js';
import { PropertyQueries } from './properties/property.queries.js';

/** Reads across the histories of all aggregates. A new aggregate adds its history here. */
@Injectable()
export class HistoriesQueries {
  private readonly histories: readonly Pick<HistoryQueries, 'countByImport'>[];

  constructor(cycles: CycleQueries, properties: PropertyQueries, holds: HoldQueries) {
    this.histories = [cycles.history, properties.history, holds.history];
  }

  /** How many of each import's commands have been stored, in the order of `importIds`. */
  async countByImport(importIds: readonly string[]): Promise<number[]> {
    const counts = await Promise.all(this.histories.map((history) => history.countByImport(importIds)));
    return importIds.map((id) => counts.reduce((sum, byImport) => sum + (byImport.get(id) ?? 0), 0));
  }
}
