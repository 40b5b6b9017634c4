import { isSimilarItem } from '../../item.js';
import type { CountedValue } from '../../property/counted-values.js';
import { propertyId, type Property } from '../../property/property.js';
import { classKey } from '../../reference/reference-data.js';
import { endOf, startOf, type Time } from '../../time.js';
import type { Cycle } from '../cycle.js';
import { comparisonsIn, readingsAt } from './conditions.js';
import { concessionsIn } from './coverage.js';
import type { Comparison, Reading } from './terms.js';

/** The comparisons in the conditions of these cycles' concessions. */
export function watchedComparisons(cycles: readonly Cycle[]): Comparison[] {
  return concessionsIn(cycles).flatMap(({ concession }) =>
    concession.terms.conditions.flatMap(comparisonsIn),
  );
}

/**
 * The readings that these comparisons are held against. A measurement of a similar item, such as `ac-104` for `AC-104`,
 * can make a condition false unless the item itself was measured later. It never makes one true.
 */
export function conditionReadings(
  comparisons: readonly Comparison[],
  properties: readonly Property[],
  now: Time,
): Reading[] {
  const byId = new Map(comparisons.map((one) => [propertyId(one.subject, one.property), one]));
  return [...byId].flatMap(([id, { subject, property }]) => {
    const alike = properties.filter(
      (one) => isSimilarItem(one.subject, subject) && classKey(one.property) === classKey(property),
    );
    const readings = readingsAt(alike, now);
    const own = readings.find((reading) => reading.propertyId === id);
    if (!own) return [];
    const isOlder = ({ createdAt }: Reading): boolean =>
      !!createdAt && !!own.createdAt && endOf(createdAt) < startOf(own.createdAt);
    // A value with the standing `future` is one that can only make a comparison false.
    const others = readings
      .filter((reading) => reading !== own && !isOlder(reading))
      .flatMap(({ counted = [] }) => counted)
      .map((value): CountedValue =>
        value.standing === 'reading' ? { ...value, standing: 'future' } : value,
      );
    return [others.length === 0 ? own : { ...own, counted: [...(own.counted ?? []), ...others] }];
  });
}
