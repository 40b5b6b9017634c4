import { timeAt, type Time } from '../time.js';
import { checkReading } from './conformance.js';
import { judge } from './judgement.js';
import type { Property } from './property.js';
import { meaningOf } from './roles.js';
import type { Value } from './value.js';

/** True if the property has a failure, or a value that is not understood, which a later value could clear. */
export function hasFindings({ summary }: Property, now: Time): boolean {
  const { failures, doubts } = judge([summary], now);
  return failures.length + doubts.length > 0;
}

/**
 * Removes the values that a file repeats. If the file's last undated reading is a repeat, the undated ones before it
 * are old too: those that pass are dated just before the inspections that still count, so that they clear none.
 */
export function withoutRepeated(
  values: readonly Value[],
  isRepeat: (value: Value) => boolean,
  { summary }: Property,
  now: Time,
): Value[] {
  const isUndatedReading = (value: Value): boolean =>
    meaningOf(value) === 'reading' && value.createdAt === undefined;
  const last = values.findLast(isUndatedReading);
  const kept = values.filter((value) => !isRepeat(value));
  const { current, requirements } = judge([summary], now);
  if (!last || !isRepeat(last) || current.length === 0) return kept;
  const createdAt = timeAt(Math.min(...current.map(({ start }) => start)) - 1);
  const fails = (value: Value): boolean =>
    requirements.some((requirement) => checkReading(value, requirement) !== 'conforming');
  return kept.map((value) => (isUndatedReading(value) && !fails(value) ? { ...value, createdAt } : value));
}
