import { itemLabel } from '../../item.js';
import { compareQuantities } from '../../property/conformance.js';
import { countedValues, type CountedValue } from '../../property/counted-values.js';
import { latestActual } from '../../property/inspections.js';
import { propertyId, type Property, type PropertyEventData } from '../../property/property.js';
import { convertCodes } from '../../property/units.js';
import { withUnit } from '../../property/value.js';
import type { Time } from '../../time.js';
import type { Comparison, Condition, Reading, Terms, Test } from './terms.js';

const ORDERINGS_BY_OPERATOR = { '<': [-1], '<=': [-1, 0], '=': [0], '>=': [0, 1], '>': [1] };

export function comparisonsIn(condition: Condition): Comparison[] {
  if ('text' in condition) return [];
  if ('not' in condition) return comparisonsIn(condition.not);
  if ('operator' in condition) return [condition];
  return ('all' in condition ? condition.all : condition.any).flatMap(comparisonsIn);
}

/** The ids of the properties that these conditions depend on. */
export function watchedBy(conditions: Terms['conditions']): string[] {
  return [
    ...new Set(
      conditions.flatMap(comparisonsIn).map(({ subject, property }) => propertyId(subject, property)),
    ),
  ];
}

/** What conditions are held against at a time, for each of these properties that has any reading. */
export function readingsAt(properties: readonly Property[], now: Time): Reading[] {
  return properties.flatMap(({ id, version, summary }) =>
    readingFrom(id, version, {
      actual: latestActual(summary.inspections, now) ?? undefined,
      counted: countedValues(summary, now),
    }),
  );
}

/** The reading in a `property.values-added` event, if the event changes what conditions are held against. */
export function readingFrom(
  id: string,
  version: number,
  { actual, counted }: Omit<PropertyEventData['property.values-added'], 'count'>,
): Reading[] {
  const values =
    counted ?? (actual ? [{ value: actual.value, unit: actual.unit, standing: 'reading' as const }] : []);
  if (values.length === 0) return [];
  const shown = actual ?? values.findLast(({ value }) => value !== null);
  return [
    {
      propertyId: id,
      version,
      value: shown?.value ?? 0,
      unit: shown?.unit,
      createdAt: actual?.createdAt,
      counted: values,
    },
  ];
}

/** The values of a reading, for a message. */
export function describeReading({ value, unit, counted }: Reading): string[] {
  return (counted ?? [{ value, unit }]).map((one) =>
    one.value === null ? 'no number' : withUnit(one.value, one.unit),
  );
}

/**
 * True if a comparison comes out as `wanted` for every value that counts, and false if a reading says otherwise. A
 * future reading can only make it false, and a value that may not be a reading can only make it unknown.
 */
function isAlways(wanted: boolean, test: Comparison, counted: readonly CountedValue[]): boolean | null {
  const orderings = counted.map(({ value, unit }) =>
    value === null ? undefined : compareQuantities({ value, unit }, test),
  );
  const results = orderings.map((one) =>
    one === undefined ? null : ORDERINGS_BY_OPERATOR[test.operator].includes(one) === wanted,
  );
  if (counted.some(({ standing }, at) => standing !== 'unclear' && results[at] === false)) return false;
  // Only the ends of a range, and the extremes of many readings, are kept. One between them may be equal.
  const mayBeEqual = test.operator === '=' && orderings.includes(-1) && orderings.includes(1);
  const isRead = counted.some(({ standing }) => standing === 'reading');
  return isRead && !mayBeEqual && results.every(Boolean) ? true : null;
}

function compare(test: Comparison, reading: Reading | undefined, wanted: boolean): boolean | null {
  if (reading?.counted) {
    const result = isAlways(wanted, test, reading.counted);
    return result === null ? null : result === wanted;
  }
  // Older history entries replay with their units read as the UCUM codes that they were then taken for.
  const measured = reading && convertCodes(reading.value, reading.unit, test.unit);
  return measured ? ORDERINGS_BY_OPERATOR[test.operator].includes(measured.comparedTo(test.value)) : null;
}

/**
 * Evaluates a test in three-valued logic, where null is unknown. A comparison with a missing measurement, or
 * with a unit that does not convert, is unknown, and so is its negation. `wanted` is the result that favours the
 * concession, which a comparison has only if all its values give it.
 */
export function evaluate(test: Test, readings: readonly Reading[], wanted = true): boolean | null {
  if ('operator' in test) {
    const id = propertyId(test.subject, test.property);
    return compare(
      test,
      readings.find((one) => one.propertyId === id),
      wanted,
    );
  }
  if ('not' in test) {
    const result = evaluate(test.not, readings, !wanted);
    return result === null ? null : !result;
  }
  const [tests, decisive] = 'all' in test ? [test.all, false] : [test.any, true];
  const results = tests.map((one) => evaluate(one, readings, wanted));
  if (results.includes(decisive)) return decisive;
  return results.includes(null) ? null : !decisive;
}

export function describeCondition(condition: Condition): string {
  if ('text' in condition) return condition.text;
  if ('not' in condition) return `not (${describeCondition(condition.not)})`;
  if ('operator' in condition) {
    return `${condition.property.replaceAll('_', ' ')} of ${itemLabel(condition.subject)} ${condition.operator} ${withUnit(condition.value, condition.unit)}`;
  }
  const [tests, word] = 'all' in condition ? [condition.all, ' and '] : [condition.any, ' or '];
  return tests
    .map((one) => ('all' in one || 'any' in one ? `(${describeCondition(one)})` : describeCondition(one)))
    .join(word);
}
