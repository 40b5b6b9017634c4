import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { Database, saveVersioned, versionedWrite, type TransactionSession } from '#database';
import { openTurnsOn, type Approval, type Cycle } from '#domain';
import { cycleDoc, turnDoc, type CycleDoc, type StoredCycle, type TurnDoc } from '#queries';
import { CYCLES } from '#queries/cycles/cycles.collection';
import { TURNS } from '#queries/cycles/turns.collection';

export interface CycleChange {
  /** The cycle as it was loaded; undefined for a new cycle. */
  readonly before: StoredCycle | undefined;
  readonly after: StoredCycle;
  /** True if more than statuses and signatures changed, so the whole document must be replaced. */
  readonly reshaped: boolean;
}

/** Writes cycles, and their open turns. */
@Injectable()
export class CycleRepository {
  private readonly cycles: mongo.Collection<CycleDoc>;
  private readonly turns: mongo.Collection<TurnDoc>;

  constructor(database: Database) {
    this.cycles = database.collection(CYCLES);
    this.turns = database.collection(TURNS);
  }

  /** @throws VersionConflictError, or a duplicate key error, if a cycle is no longer as it was loaded. */
  async save(changes: readonly CycleChange[], session: TransactionSession): Promise<void> {
    await saveVersioned(this.cycles, changes.map(cycleWrite), session);
    const turnWrites = turnWritesFor(changes);
    if (turnWrites.length > 0) await this.turns.bulkWrite(turnWrites, { session });
  }
}

function cycleWrite({ before, after, reshaped }: CycleChange): mongo.AnyBulkWriteOperation<CycleDoc> {
  if (!before || reshaped || before.cycle.reviewAt !== after.cycle.reviewAt)
    return versionedWrite(cycleDoc(after), before?.head);
  const filter = { _id: after.cycle.id, 'head.sequence': before.head.sequence };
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

/** Finds the changed approvals by identity. The domain reuses an unchanged approval, and never moves or removes one. */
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
