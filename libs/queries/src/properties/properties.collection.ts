import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { Page, PageQuery, ValuesQuery } from '#contracts';
import {
  isSameItem,
  timeOf,
  type Item,
  type ItemRef,
  type Property,
  type PropertyView,
  type Value,
} from '#domain';



export interface PropertyDoc extends StoredDocument, Omit<Property, 'id'> {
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
