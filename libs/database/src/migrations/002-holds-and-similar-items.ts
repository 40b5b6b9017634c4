import type { mongo } from 'mongoose';
import type { Migration } from './runner.js';

interface CycleDoc {
  _id: string;
  tags: string[];
  approvals: {
    concession?: object;
    approvers: { signature?: { concession?: { cycleId: string } } | null }[];
  }[];
}

const BATCH_SIZE = 500;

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

/** Creates the collections of holds, and adds two kinds of tag to the stored cycles. */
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
      'approvals.concession.used': 1,
      'approvals.approvers.signature.concession': 1,
    };
    let writes: mongo.AnyBulkWriteOperation<CycleDoc>[] = [];
    for await (const cycle of cycles.find({}, { projection })) {
      const $each = newTags(cycle);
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
