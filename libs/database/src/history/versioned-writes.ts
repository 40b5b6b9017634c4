import type { mongo } from 'mongoose';
import type { StoredDocument } from '../collection-definition.js';
import type { TransactionSession } from '../database.js';
import { VersionConflictError } from '../errors.js';
import type { HistoryHead } from './history-entry.js';

/** Inserts an aggregate's document, or replaces it only if its history still ends at `loadedHead`. */
export function versionedWrite<Doc extends StoredDocument>(
  document: mongo.OptionalId<Doc> & Doc,
  loadedHead: HistoryHead | undefined,
): mongo.AnyBulkWriteOperation<Doc> {
  if (!loadedHead) return { insertOne: { document } };
  const filter = { _id: document._id, 'head.sequence': loadedHead.sequence } as mongo.Filter<Doc>;
  return { replaceOne: { filter, replacement: document } };
}

/** Runs one write for each aggregate. @throws VersionConflictError, or a duplicate key error, if another writer came first. */
export async function saveVersioned<Doc extends StoredDocument>(
  collection: mongo.Collection<Doc>,
  writes: readonly mongo.AnyBulkWriteOperation<Doc>[],
  session: TransactionSession,
): Promise<void> {
  if (writes.length === 0) return;
  const { matchedCount, insertedCount } = await collection.bulkWrite(writes, { session, ordered: false });
  if (matchedCount + insertedCount !== writes.length) throw new VersionConflictError();
}
