import { isPlainDate, startOf, type Time } from '../time.js';
import { overlap, type Inspection } from './inspections.js';
import { counts, isDue, type RecordedValue } from './recorded-value.js';
import { meaningOf } from './roles.js';

export function isReading({ value }: RecordedValue): boolean {
  return meaningOf(value) === 'reading';
}

/** True if the inspection has a reading, and its date has come. */
export function isDone({ date, readings, isMerged }: Inspection, now: Time): boolean {
  return readings.some((one) => isReading(one) && (isMerged ? isDue(date, now) : counts(one, now)));
}

/**
 * The inspections that still count: the last one that passed, and all that are not known to be earlier. An inspection
 * has not passed if another that may be of the same time has a fault.
 */
export function currentInspections(
  inspections: readonly Inspection[],
  now: Time,
  hasFault: (inspection: Inspection) => boolean,
): Inspection[] {
  const passed = inspections
    .toSorted((one, other) => one.start - other.start || other.end - one.end)
    .findLast(
      (one) =>
        !one.isMerged &&
        isDone(one, now) &&
        !inspections.some((other) => overlap(one, other) && hasFault(other)),
    );
  return inspections.filter((one) => !passed || !isLater(passed, one));
}

function isLater(one: Inspection, other: Inspection): boolean {
  if (one.start <= other.end) return false;
  if (clockOf(one) === 'ours' || clockOf(one) === clockOf(other)) return true;
  // A sender's clock or time zone may be ahead of the other's. A reading was made before it arrived, whatever its date.
  return one.readings.some(
    ({ recordedAt }) => startOf(recordedAt) > other.end || !isDue(one.date, recordedAt),
  );
}

function clockOf({ date, readings }: Inspection): 'ours' | 'calendar' | 'sender' {
  if (readings.some(({ isUndated }) => isUndated)) return 'ours';
  return isPlainDate(date) ? 'calendar' : 'sender';
}
