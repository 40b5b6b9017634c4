import { setTimeout as sleep } from 'node:timers/promises';

import mongoose from 'mongoose';

/** Thrown when another replica wrote first. The caller must load and decide again. */
export class VersionConflictError extends Error {}

function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

function isDuplicateKey(error: unknown): boolean {
  return codeOf(error) === 11000;
}

/** BSONObjectTooLarge, and its two forms after an update. */
const TOO_LARGE: readonly unknown[] = [10334, 17419, 17420];

/** Whether the same write would fail the same way however often it were tried. */
export function isUnstorable(error: unknown): boolean {
  return (
    TOO_LARGE.includes(codeOf(error)) ||
    (error instanceof Error &&
      /^(BSON|MongoInvalidArgument|Validation|StrictMode|Cast)Error$/.test(error.name))
  );
}

/**
 * Retries `attempt` after a version conflict or a duplicate key, up to 50 times. Each conflict means that
 * another writer made progress.
 */
export async function retryOnConflict<Result>(
  attempt: () => Promise<Result>,
  onConflict?: () => void,
): Promise<Result> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof VersionConflictError || isDuplicateKey(error)) || tries === 50) throw error;
      onConflict?.();
      await sleep(Math.random() * 5 * tries);
    }
  }
}

/** Awaits an insert. Returns false if it failed on a duplicate key. */
export async function unlessDuplicate(insert: Promise<unknown>): Promise<boolean> {
  try {
    await insert;
    return true;
  } catch (error) {
    if (isDuplicateKey(error)) return false;
    throw error;
  }
}

/** Awaits an unordered bulk write. Returns the indexes of the writes that failed on a duplicate key. */
export async function duplicatesIn(bulkWrite: Promise<unknown>): Promise<Set<number>> {
  try {
    await bulkWrite;
    return new Set();
  } catch (error) {
    const failures =
      error instanceof mongoose.mongo.MongoBulkWriteError && !error.err ? [error.writeErrors].flat() : [];
    if (failures.length === 0 || failures.some(({ code }) => code !== 11000)) throw error;
    return new Set(failures.map(({ index }) => index));
  }
}
