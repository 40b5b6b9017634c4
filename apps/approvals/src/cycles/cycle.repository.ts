import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { openTurnsOn, type Approval, type Command, type Cycle } from '#domain';
import { Database } from '../../../../libs/database/src/database.js';
import { VersionConflictError } from '../../../../libs/database/src/errors.js';
import type { HistoryEntry } from '../../../../libs/database/src/history/history-entry.js';
import type { Committed } from '../../../../libs/database/src/history/history.repository.js';
import { cycleDoc, type CycleDoc, type StoredCycle } from '../../../../libs/queries/src/cycles/cycles.collection.js';
import { CycleQueries } from '../../../../libs/queries/src/cycles/cycle.queries.js';
import { turnDoc, type TurnDoc } from '../../../../libs/queries/src/cycles/turn.queries.js';

export interface CycleChange {
  /** As it was loaded; undefined for a new cycle. */
  readonly before: StoredCycle | undefined;
  readonly after: StoredCycle;
  /** More has changed than statuses and signatures. */
  readonly reshaped: boolean;
}

/** Writes cycles. Only the approvals service has one. */
@Injectable()
export class CycleRepository {
  private readonly cycles: mongo.Collection<CycleDoc>;
  private readonly turns: mongo.Collection<TurnDoc>;

  constructor(
    database: Database,
    private readonly queries: CycleQueries,
  ) {
    this.cycles = database.collection('cycles');
    this.turns = database.collection('turns');
  }

  /** One transaction. @throws Conflict, or a duplicate key, if a cycle is no longer as it was loaded. */
  commit(
    changes: readonly CycleChange[],
    entries: readonly HistoryEntry<Command>[],
  ): Promise<Committed<Command>> {
    const cycleWrites = changes.map(cycleWrite);
    const turnWrites = turnWritesFor(changes);
    return this.queries.history.commit(entries, async (session) => {
      if (cycleWrites.length > 0) {
        const { matchedCount, insertedCount } = await this.cycles.bulkWrite(cycleWrites, {
          session,
          ordered: false,
        });
        if (matchedCount + insertedCount !== cycleWrites.length) throw new VersionConflictError();
      }
      if (turnWrites.length > 0) await this.turns.bulkWrite(turnWrites, { session });
    });
  }
}

function cycleWrite({ before, after, reshaped }: CycleChange): mongo.AnyBulkWriteOperation<CycleDoc> {
  if (!before) return { insertOne: { document: cycleDoc(after) } };
  const filter = { _id: after.cycle.id, 'head.sequence': before.head.sequence };
  if (reshaped || before.cycle.reviewAt !== after.cycle.reviewAt)
    return { replaceOne: { filter, replacement: cycleDoc(after) } };
  const { version, status, stalled } = after.cycle;
  const approvals = changedApprovals(before.cycle, after.cycle).map(({ index, now }): [string, Approval] => [
    `approvals.${index}`,
    now,
  ]);
  return {
    updateOne: {
      filter,
      update: { $set: { head: after.head, version, status, stalled, ...Object.fromEntries(approvals) } },
    },
  };
}

/** The domain shares every approval that it does not change, and never moves or removes one. */
function changedApprovals(
  before: Cycle | undefined,
  after: Cycle,
): { index: number; was?: Approval; now: Approval }[] {
  return after.approvals.flatMap((now, index) =>
    now === before?.approvals[index] ? [] : [{ index, was: before?.approvals[index], now }],
  );
}

function turnWritesFor(changes: readonly CycleChange[]): mongo.AnyBulkWriteOperation<TurnDoc>[] {
  const ended = new Set<string>();
  const started: TurnDoc[] = [];
  for (const { before, after } of changes) {
    for (const { was, now } of changedApprovals(before?.cycle, after.cycle)) {
      for (const turn of was ? openTurnsOn(was) : []) ended.add(turnDoc(after.cycle, turn)._id);
      for (const turn of openTurnsOn(now)) {
        const doc = turnDoc(after.cycle, turn);
        if (!ended.delete(doc._id)) started.push(doc);
      }
    }
  }
  const deletion = ended.size === 0 ? [] : [{ deleteMany: { filter: { _id: { $in: [...ended] } } } }];
  return [...deletion, ...started.map((document) => ({ insertOne: { document } }))];
}
