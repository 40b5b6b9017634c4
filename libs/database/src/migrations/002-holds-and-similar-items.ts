import type { mongo } from 'mongoose';
import type { Migration } from './runner.js';

interface CycleDoc {
  _id: string;
  tags: string[];
  approvals: {
    round: number;
    status: string;
    concession?: object;
    approvers: { signature?: { concession?: { cycleId: string } } | null }[];
  }[];
}

interface Terms {
  restrictedItems?: { id: string }[];
}

/** The parts of a history entry that can hold a concession's terms. */
interface Entry {
  refusal?: object;
  command: {
    terms?: Terms;
    approvals?: { concession?: Terms }[];
    cycle?: { approvals: { concession?: Terms }[] };
  };
}

const BATCH_SIZE = 500;

/** The tags of the items that a concession restricted before an amendment which is not granted yet. */
async function formerItemTags(db: mongo.Db, { _id, approvals }: CycleDoc): Promise<string[]> {
  if (
    !approvals.some(
      ({ concession, round, status }) => concession && round > 1 && !status.startsWith('approved'),
    )
  )
    return [];
  const tags: string[] = [];
  for await (const { body } of db
    .collection<{ body: string }>('cycle_history')
    .find({ key: _id, sequence: { $gt: 0 } })) {
    const { command, refusal } = JSON.parse(body) as Entry;
    const terms = [
      command.terms,
      ...(command.cycle?.approvals ?? command.approvals ?? []).map(({ concession }) => concession),
    ];
    if (!refusal)
      tags.push(...terms.flatMap((one) => one?.restrictedItems ?? []).map(({ id }) => `item:${id}`));
  }
  return tags;
}

/** The tags by which a cycle is found for a similar item, or for a concession that it rests on. */
function newTags({ tags, approvals }: CycleDoc): string[] {
  const ids = tags.filter((tag) => tag.startsWith('item:')).map((tag) => tag.slice('item:'.length));
  const similar = ids
    .map((id) => id.normalize('NFKC').trim().toUpperCase())
    .filter((key, at) => key !== ids[at]);
  const cited = approvals.some(({ concession }) => concession)
    ? approvals
        .flatMap(({ approvers }) => approvers)
        .flatMap(({ signature }) => signature?.concession?.cycleId ?? [])
    : [];
  return [...similar.map((key) => `similar:${key}`), ...cited.map((id) => `rests-on:${id}`)];
}

/** Creates the collections of holds, and adds the tags by which the stored cycles are now found. */
export const holdsAndSimilarItems: Migration = {
  name: '002-holds-and-similar-items',
  async up(db) {
    await db.collection('holds').createIndexes([{ key: { itemKey: 1 } }]);
    await db.collection('hold_outbox').createIndexes([{ key: { at: 1 } }]);
    await db.collection('hold_history').createIndexes([
      { key: { key: 1, sequence: 1 }, unique: true, partialFilterExpression: { sequence: { $gt: 0 } } },
      { key: { importId: 1 }, sparse: true },
    ]);
    const cycles = db.collection<CycleDoc>('cycles');
    const projection = {
      tags: 1,
      'approvals.round': 1,
      'approvals.status': 1,
      'approvals.concession.used': 1,
      'approvals.approvers.signature.concession': 1,
    };
    let writes: mongo.AnyBulkWriteOperation<CycleDoc>[] = [];
    for await (const cycle of cycles.find({}, { projection })) {
      const former = await formerItemTags(db, cycle);
      const $each = [...former, ...newTags({ ...cycle, tags: [...cycle.tags, ...former] })];
      if ($each.length > 0)
        writes.push({
          updateOne: { filter: { _id: cycle._id }, update: { $addToSet: { tags: { $each } } } },
        });
      if (writes.length < BATCH_SIZE) continue;
      await cycles.bulkWrite(writes);
      writes = [];
    }
    if (writes.length > 0) await cycles.bulkWrite(writes);
  },
};
