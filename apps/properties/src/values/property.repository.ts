import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { timeOf } from '#domain';
import { Database, FORMAT } from '../../../../libs/database/src/database.js';
import { VersionConflictError } from '../../../../libs/database/src/errors.js';
import type { HistoryEntry } from '../../../../libs/database/src/history/history-entry.js';
import type { Committed } from '../../../../libs/database/src/history/history.repository.js';
import { rankOf } from '../../../../libs/database/src/paging.js';
import {
  PropertyQueries,
  type AddedValues,
  type PropertyDoc,
  type StoredProperty,
  type ValueDoc,
} from '../../../../libs/queries/src/properties/property.queries.js';

export type AddedValue = Pick<ValueDoc, 'value' | 'importId'>;

export interface PropertyChange {
  readonly before: StoredProperty | undefined;
  readonly after: StoredProperty;
  readonly added: readonly AddedValue[];
}

/** Writes properties. Only the properties service has one. */
@Injectable()
export class PropertyRepository {
  private readonly properties: mongo.Collection<PropertyDoc>;
  private readonly values: mongo.Collection<ValueDoc>;

  constructor(
    database: Database,
    private readonly queries: PropertyQueries,
  ) {
    this.properties = database.collection('properties');
    this.values = database.collection('property_values');
  }

  /** One transaction. @throws Conflict, or a duplicate key, if a property is no longer as it was loaded. */
  commit(
    changes: readonly PropertyChange[],
    entries: readonly HistoryEntry<AddedValues>[],
  ): Promise<Committed<AddedValues>> {
    const writes = changes.map(propertyWrite);
    const values = changes.flatMap(valueDocs);
    return this.queries.history.commit(entries, async (session) => {
      const { matchedCount, insertedCount } = await this.properties.bulkWrite(writes, {
        session,
        ordered: false,
      });
      if (matchedCount + insertedCount !== writes.length) throw new VersionConflictError();
      if (values.length > 0) await this.values.insertMany(values, { session });
    });
  }
}

function propertyWrite({ before, after }: PropertyChange): mongo.AnyBulkWriteOperation<PropertyDoc> {
  const { id: _id, ...state } = after.property;
  const document = { _id, format: FORMAT, ...state, head: after.head };
  return before
    ? { replaceOne: { filter: { _id, 'head.sequence': before.head.sequence }, replacement: document } }
    : { insertOne: { document } };
}

function valueDocs({ before, after, added }: PropertyChange): ValueDoc[] {
  const propertyId = after.property.id;
  return added.map(({ value, importId }, at) => {
    const arrival = String((before?.property.valueCount ?? 0) + at).padStart(12, '0');
    return {
      _id: `${propertyId}-${arrival}`,
      format: FORMAT,
      propertyId,
      rank: rankOf(new Date(timeOf(value)), arrival),
      value,
      importId,
    };
  });
}
