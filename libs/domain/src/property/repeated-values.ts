import { timeAt } from '../time.js';
import { deviationOf } from './conformance.js';
import { addValues, timeOf, type Property } from './property.js';
import { isActual, type Value } from './value.js';

/**
 * True if the values would clear or reduce a property's deviation, or replace a measurement that cannot be
 * compared.
 */
export function reducesDeviation(values: readonly Value[], before: Property): boolean {
  if (!before.specification || !before.actual || before.conformance === 'conforming') return false;
  const [was, now] = [before, addValues(before, { ...before, values }).property].map(
    ({ actual, specification }) => actual && specification && deviationOf(actual, specification),
  );
  return !!now && (!was || now.dividedBy(was).lessThan(1));
}

/**
 * Removes the values that a file repeats. If the file's last undated measurement is a repeat, the undated
 * ones before it are old too: they are kept, but dated just before the latest measurement so that they do not
 * replace it.
 */
export function withoutRepeated(
  values: readonly Value[],
  isRepeat: (value: Value) => boolean,
  { actual }: Property,
): Value[] {
  const isUndatedReading = (value: Value): boolean => isActual(value) && value.createdAt === undefined;
  const last = values.findLast(isUndatedReading);
  const kept = values.filter((value) => !isRepeat(value));
  if (!last || !isRepeat(last) || !actual) return kept;
  const createdAt = timeAt(timeOf(actual) - 1);
  return kept.map((value) => (isUndatedReading(value) ? { ...value, createdAt } : value));
}
