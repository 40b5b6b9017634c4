import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Page, PageQuery, WaitingParty } from '#contracts';
import { cursorFilter, Database, pageFrom, type ReadOnlyCollection } from '#database';
import type { TurnRef } from '#domain';
import { turnId, TURNS, type TurnDoc } from './turns.collection.js';

/** The restricted cycles whose turns may be counted; null for all. */
type Visible = readonly string[] | null;

function visibleFilter(visible: Visible): mongo.Filter<TurnDoc> {
  return visible ? { $or: [{ restricted: false }, { cycleId: { $in: visible } }] } : {};
}

@Injectable()
export class TurnQueries {
  private readonly turns: ReadOnlyCollection<TurnDoc>;

  constructor(database: Database) {
    this.turns = database.readOnly(TURNS);
  }

  /** Lists the open turns of these parties, most urgent first. */
  async listByParties(parties: readonly string[], query: PageQuery): Promise<Page<TurnDoc>> {
    const rows = await this.turns
      .find({ party: { $in: parties }, ...cursorFilter('urgency', '$gt', query) })
      .sort({ urgency: 1 })
      .limit(query.limit + 1)
      .toArray();
    return pageFrom(
      rows,
      query.limit,
      ({ urgency }) => urgency,
      (turn) => turn,
    );
  }

  /** Summarises open turns by party, longest wait first, without placeholder parties. This reads all open turns. */
  waitingFor(visible: Visible): Promise<WaitingParty[]> {
    const overdue = { $cond: [{ $lt: ['$urgency', new Date().toISOString()] }, 1, 0] };
    const stages = [
      { $match: { placeholder: false, ...visibleFilter(visible) } },
      {
        $group: {
          _id: '$party',
          name: { $first: '$name' },
          turns: { $sum: 1 },
          overdue: { $sum: overdue },
          since: { $min: '$since' },
        },
      },
      { $sort: { since: 1, _id: 1 } },
      { $set: { party: '$_id' } },
      { $unset: '_id' },
    ];
    return this.turns.aggregate<WaitingParty>(stages, { hint: { party: 1, urgency: 1 } }).toArray();
  }

  mostOverdue(visible: Visible, limit: number): Promise<TurnDoc[]> {
    return this.turns
      .find(
        { urgency: { $lt: new Date().toISOString() }, placeholder: false, ...visibleFilter(visible) },
        { hint: 'due' },
      )
      .sort({ urgency: 1 })
      .limit(limit)
      .toArray();
  }

  /** Finds the turns among `refs` that are still open, keyed by id. */
  async findOpen(refs: readonly TurnRef[]): Promise<Map<string, TurnDoc>> {
    const open =
      refs.length === 0
        ? []
        : await this.turns.find({ _id: { $in: refs.map(turnId) } }, { batchSize: refs.length + 1 }).toArray();
    return new Map(open.map((turn) => [turn._id, turn]));
  }
}
