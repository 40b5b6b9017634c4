import { defineCollection, defineHistory, type HistoryHead, type StoredDocument } from '#database';
import type { Item, Property, PropertySummary, Value } from '#domain';

export interface PropertyDoc extends StoredDocument, Omit<Property, 'id' | 'summary'> {
  /** The `similarityKey` of the subject's id. */
  subjectKey: string;
  summary?: PropertySummary;
  /** Set by a migration, in place of `summary`. */
  needsSummary?: true;
  head: HistoryHead;
}

export interface ValueDoc extends StoredDocument {
  propertyId: string;
  /** Sorts by creation time, then by arrival. */
  rank: string;
  value: Value;
  importId?: string;
}

export interface StoredProperty {
  readonly property: Property;
  readonly head: HistoryHead;
}

/** What a property's history says of a command. The values themselves are stored once, in their own collection. */
export interface AddedValues {
  readonly type: 'add-values';
  readonly subject: Item;
  readonly property: string;
}

export const PROPERTIES = defineCollection<PropertyDoc>('properties');
export const PROPERTY_VALUES = defineCollection<ValueDoc>('property_values');
export const PROPERTY_HISTORY = defineHistory<AddedValues>('property');
