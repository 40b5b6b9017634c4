import { hash } from 'node:crypto';
import { itemKey, type Item, type ItemRef } from '../item.js';
import { classKey } from '../reference/reference-data.js';
import { startOf, type Time } from '../time.js';
import type { Conformance } from './conformance.js';
import { countedValues, type CountedValue } from './counted-values.js';
import { latestActual } from './inspections.js';
import { conformanceIn, judge } from './judgement.js';
import { contentKey } from './recorded-value.js';
import { specificationOf } from './requirements.js';
import { EMPTY_SUMMARY, recordValues, summarize, type PropertySummary } from './summary.js';
import type { NumericValue, Value } from './value.js';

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
  /** This and the next two fields are as of the last write. `stateAt` gives them for another time. */
  readonly specification: Value | null;
  readonly actual: NumericValue | null;
  readonly conformance: Conformance;
  readonly summary: PropertySummary;
}

export interface PropertyEventData {
  /**
   * `actual` is present if the added values include a new latest measurement. `counted` is present if conditions are
   * now held against other values than that one.
   */
  'property.values-added': { count: number; actual?: NumericValue; counted?: readonly CountedValue[] };
  'property.conformance-changed': { conformance: Conformance; previousConformance: Conformance };
}

export type PropertyEvent = {
  [Type in keyof PropertyEventData]: { type: Type; data: PropertyEventData[Type] };
}[keyof PropertyEventData];

export function propertyId(subject: ItemRef, property: string): string {
  return `p-${hash('sha256', `${itemKey(subject)} ${classKey(property)}`).slice(0, 24)}`;
}

/** The fields of a property that follow from its values and the time. */
export function stateAt(
  summary: PropertySummary,
  now: Time,
): Pick<Property, 'specification' | 'actual' | 'conformance'> {
  const judgement = judge([summary], now);
  return {
    specification: specificationOf(judgement.requirements),
    actual: latestActual(summary.inspections, now),
    conformance: conformanceIn(judgement),
  };
}

/** Adds values to a property and recomputes its conformance. Also returns the values as they are to be stored. */
export function addValues(
  before: Property | null,
  { subject, property, values }: PropertyDraft,
  now: Time,
  importId?: string,
): { property: Property; events: PropertyEvent[]; values: Value[] } {
  const earlier = before?.summary ?? EMPTY_SUMMARY;
  const recorded = recordValues(earlier, values, now, importId);
  const summary = summarize(earlier, recorded, now);
  const state = stateAt(summary, now);
  const { actual, conformance } = state;
  const previousConformance = before?.conformance ?? 'unknown';
  const isActualNew = recorded.some(({ value }) => value === actual);

  const counted = countedIfChanged(earlier, summary, isActualNew ? actual : null, now);
  const events: PropertyEvent[] = [
    {
      type: 'property.values-added',
      data: {
        count: values.length,
        ...(actual && isActualNew && { actual }),
        ...(counted && { counted }),
      },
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
      ...state,
      summary,
    },
    events,
    values: recorded.map(({ value }) => value),
  };
}

/** The values that conditions are held against, unless they are as before, or are only the new latest measurement. */
function countedIfChanged(
  before: PropertySummary,
  after: PropertySummary,
  newActual: NumericValue | null,
  now: Time,
): CountedValue[] | undefined {
  const counted = countedValues(after, now);
  const implied = newActual
    ? [{ value: newActual.value, unit: newActual.unit, standing: 'reading' }]
    : countedValues(before, now);
  return JSON.stringify(counted) === JSON.stringify(implied) ? undefined : counted;
}

export function timeOf({ createdAt }: Value): number {
  return createdAt === undefined ? Number.MAX_SAFE_INTEGER : startOf(createdAt);
}

/** Removes the values that are already stored. Each known value cancels one value that equals it in every field. */
export function withoutKnown(values: readonly Value[], known: readonly Value[]): readonly Value[] {
  if (known.length === 0) return values;

  const left = new Map<string, number>();
  for (const key of known.map(contentKey)) left.set(key, (left.get(key) ?? 0) + 1);
  return values.filter((value) => {
    const count = left.get(contentKey(value)) ?? 0;
    left.set(contentKey(value), count - 1);
    return count <= 0;
  });
}
