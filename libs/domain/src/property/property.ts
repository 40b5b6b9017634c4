import { hash } from 'node:crypto';
import { itemKey, type Item, type ItemRef } from '../item.js';
import { classKey } from '../reference/reference-data.js';
import { startOf, type Time } from '../time.js';
import { conformanceOf, type Conformance } from './conformance.js';
import { isActual, isSpecification, type Bounds, type NumericValue, type Value } from './value.js';

/** Values to add to a property, which need not exist yet. */
export interface PropertyDraft {
  readonly subject: Item;
  readonly property: string;
  readonly values: readonly Value[];
}

/**
 * The state that decides a property's conformance. The values are stored separately, so this does not grow
 * with them.
 */
export interface Property {
  readonly id: string;
  readonly subject: Item;
  readonly property: string;
  readonly version: number;
  readonly valueCount: number;
  readonly specification: Bounds | null;
  readonly actual: NumericValue | null;
  readonly conformance: Conformance;
}

export interface PropertyView extends Property {
  readonly values: readonly Value[];
}

export interface PropertyEventData {
  /** `actual` is present if the added values include a new latest measurement. */
  'property.values-added': { count: number; actual?: NumericValue };
  'property.conformance-changed': { conformance: Conformance; previousConformance: Conformance };
}

export type PropertyEvent = {
  [Type in keyof PropertyEventData]: { type: Type; data: PropertyEventData[Type] };
}[keyof PropertyEventData];

export function propertyId(subject: ItemRef, property: string): string {
  return `p-${hash('sha256', `${itemKey(subject)} ${classKey(property)}`).slice(0, 24)}`;
}

/**
 * Adds values to a property and recomputes its conformance. The latest value is chosen by creation time; on a
 * tie, the last to arrive wins.
 */
export function addValues(
  before: Property | null,
  { subject, property, values }: PropertyDraft,
): { property: Property; events: PropertyEvent[] } {
  const later = <Kind extends Value>(kept: Kind | null, next: Kind): Kind =>
    kept && timeOf(kept) > timeOf(next) ? kept : next;
  const specification = values.filter(isSpecification).reduce(later, before?.specification ?? null);
  const actual = values.filter(isActual).reduce(later, before?.actual ?? null);
  const conformance = conformanceOf(specification, actual);
  const previousConformance = before?.conformance ?? 'unknown';
  const events: PropertyEvent[] = [
    {
      type: 'property.values-added',
      data: { count: values.length, ...(actual && actual !== before?.actual && { actual }) },
    },
  ];
  if (conformance !== previousConformance)
    events.push({ type: 'property.conformance-changed', data: { conformance, previousConformance } });
  const named = before ?? { id: propertyId(subject, property), subject, property, version: 0, valueCount: 0 };
  return {
    property: {
      ...named,
      version: named.version + 1,
      valueCount: named.valueCount + values.length,
      specification,
      actual,
      conformance,
    },
    events,
  };
}

export function timeOf({ createdAt }: Value): number {
  return createdAt === undefined ? Number.MAX_SAFE_INTEGER : startOf(createdAt);
}

export function dated(values: readonly Value[], now: Time): Value[] {
  return values.map((value) => (value.createdAt === undefined ? { ...value, createdAt: now } : value));
}

/** Removes the values that are already stored. Each known value cancels one value that equals it in every field. */
export function withoutKnown(values: readonly Value[], known: readonly Value[]): readonly Value[] {
  if (known.length === 0) return values;
  const keyOf = (value: Value): string => JSON.stringify(value, Object.keys(value).sort());
  const left = new Map<string, number>();
  for (const key of known.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return values.filter((value) => {
    const count = left.get(keyOf(value)) ?? 0;
    left.set(keyOf(value), count - 1);
    return count <= 0;
  });
}
