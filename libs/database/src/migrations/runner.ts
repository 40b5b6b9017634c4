import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { mongo } from 'mongoose';
import { SetupError } from '#runtime';
import { unlessDuplicate } from '../errors.js';

const LEASE_MS = 10_000;

/**
 * A change to the stored format. It never changes once released, and must be safe to run again after an
 * interruption.
 */
export interface Migration {
  readonly name: string;
  up(db: mongo.Db): Promise<void>;
}

interface Progress {
  _id: string;
  format: number;
  applied: string[];
  holder: string;
  heldUntil: Date;
}

/** Brings a database up to date. Services start together, so one holds a lease and the others wait. */
export async function migrate(db: mongo.Db, migrations: readonly Migration[]): Promise<void> {
  const progress = db.collection<Progress>('migrations');
  const _id = 'progress';
  const pending = async (): Promise<Migration[]> => {
    const applied = (await progress.findOne({ _id }))?.applied ?? [];
    const unknown = applied.find((name) => !migrations.some((migration) => migration.name === name));
    if (unknown !== undefined)
      throw new SetupError(
        `this database was written by a later Countersign (migration '${unknown}'): upgrade to open it`,
      );
    return migrations.filter(({ name }) => !applied.includes(name));
  };
  const holder = randomUUID();
  const hold = (): Promise<boolean> =>
    unlessDuplicate(
      progress.updateOne(
        { _id, $or: [{ holder }, { heldUntil: { $lt: new Date() } }] },
        {
          $set: { holder, heldUntil: new Date(Date.now() + LEASE_MS) },
          $setOnInsert: { format: 1, applied: [] },
        },
        { upsert: true },
      ),
    );

  for (; (await pending()).length > 0; await sleep(50)) {
    if (!(await hold())) continue;
    const renewal = setInterval(() => void hold().catch(() => false), LEASE_MS / 4);
    try {
      for (const migration of await pending()) {
        await migration.up(db);
        await progress.updateOne({ _id }, { $addToSet: { applied: migration.name } });
      }
    } finally {
      clearInterval(renewal);
      await progress.updateOne({ _id, holder }, { $set: { heldUntil: new Date(0) } });
    }
  }
}
