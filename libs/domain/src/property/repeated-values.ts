import { timeAt } from '../time.js';
import { deviationOf } from './conformance.js';
import { addValues, timeOf, type Property } from './property.js';
import { isActual, type Value } from './value.js';

/** Whether these values would clear or lessen a property's departure, or a reading that cannot be compared. */
export function reducesDeviation(values: readonly Value[], before: Property): boolean {
  if (!before.specification || !before.actual || before.conformance === 'conforming') return false;
  const [was, now] = [before, addValues(before, { ...before, values }).property].map(
    ({ actual, specification }) => actual && specification && deviationOf(actual, specification),
  );
  return !!now && (!was || now.dividedBy(was).lessThan(1));
}

/** If a file's last undated reading is an old one, so are those before it: they are kept, but not as the latest. */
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
