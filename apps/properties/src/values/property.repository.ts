import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import { Database, FORMAT, rankOf, VersionConflictError, type TransactionSession } from '#database';
import { similarityKey, timeOf, type Property } from '#domain';
import type { PropertyDoc, StoredProperty, ValueDoc } from '#queries';
import { PROPERTIES, PROPERTY_VALUES } from '#queries/properties/properties.collection';

export type AddedValue = Pick<ValueDoc, 'value' | 'importId'>;

export interface PropertyChange {
  readonly before: StoredProperty | undefined;
  readonly after: StoredProperty;
  readonly added: readonly AddedValue[];
}

/** Writes properties, and their values. */
@Injectable()
export class PropertyRepository {
  private readonly properties: mongo.Collection<PropertyDoc>;
  private readonly values: mongo.Collection<ValueDoc>;

  constructor(database: Database) {
    this.properties = database.collection(PROPERTIES);
    this.values = database.collection(PROPERTY_VALUES);
  }

  /** @throws VersionConflictError, or a duplicate key error, if a property is no longer as it was loaded. */
  async save(changes: readonly PropertyChange[], session: TransactionSession): Promise<void> {
    const writes = changes.map(propertyWrite);
    const values = changes.flatMap(valueDocs);
    const { matchedCount, insertedCount } = await this.properties.bulkWrite(writes, {
      session,
      ordered: false,
    });
    if (matchedCount + insertedCount !== writes.length) throw new VersionConflictError();
    if (values.length > 0) await this.values.insertMany(values, { session });
  }

  /** Stores the summaries of properties that have none, unless a write has stored a newer one meanwhile. */
  async saveSummaries(properties: readonly Property[]): Promise<void> {
    await this.properties.bulkWrite(
      properties.map(({ id: _id, summary }) => ({
        updateOne: {
          filter: { _id, needsSummary: true },
          update: { $set: { summary }, $unset: { needsSummary: '' } },
        },
      })),
    );
  }
}

function propertyWrite({ before, after }: PropertyChange): mongo.AnyBulkWriteOperation<PropertyDoc> {
  const { id: _id, ...state } = after.property;
  const document = {
    _id,
    format: FORMAT,
    ...state,
    subjectKey: similarityKey(state.subject.id),
    head: after.head,
  };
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
