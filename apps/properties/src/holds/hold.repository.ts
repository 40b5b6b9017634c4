import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { Database, saveVersioned, versionedWrite, type TransactionSession } from '#database';
import { holdDoc, type HoldDoc, type StoredHold } from '#queries';
import { HOLDS } from '#queries/holds/holds.collection';

export interface HoldChange {
  /** Undefined for a new hold. */
  readonly before: StoredHold | undefined;
  readonly after: StoredHold;
}

@Injectable()
export class HoldRepository {
  private readonly holds: mongo.Collection<HoldDoc>;

  constructor(database: Database) {
    this.holds = database.collection(HOLDS);
  }

  /** @throws VersionConflictError, or a duplicate key error, if a hold is no longer as it was loaded. */
  save(changes: readonly HoldChange[], session: TransactionSession): Promise<void> {
    return saveVersioned(
      this.holds,
      changes.map(({ before, after }) => versionedWrite(holdDoc(after), before?.head)),
      session,
    );
  }
}
