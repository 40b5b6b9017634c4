import { startOf, timeAt, type Time } from '../time.js';
import { withReadings, type Inspection } from './inspections.js';
import { counts, type RecordedValue } from './recorded-value.js';
import { requirementsAt, withRequirements, type Requirements } from './requirements.js';
import { meaningOf } from './roles.js';
import { isBounds, type Value } from './value.js';

/** How far the dates given to undated values may run ahead of the clock, to keep their order of arrival. */
const MAX_LEAD_MS = 1000;

/**
 * All that is needed to judge a property at any time, and against any requirement. Its size is bounded, and it does
 * not depend on the order in which dated values arrive.
 */
export interface PropertySummary {
  readonly requirements: Requirements;
  readonly inspections: readonly Inspection[];
}

export const EMPTY_SUMMARY: PropertySummary = {
  requirements: { stated: [], truncatedAt: null },
  inspections: [],
};

/** Notes how values arrived, and dates those that have no date. */
export function recordValues(
  summary: PropertySummary,
  values: readonly Value[],
  now: Time,
  importId?: string,
): RecordedValue[] {
  const source = importId === undefined ? {} : { importId };
  let arrival: Time | undefined;
  return values.map((value) => {
    const { createdAt } = value;
    if (createdAt !== undefined) return { value: { ...value, createdAt }, recordedAt: now, ...source };
    arrival ??= arrivalDate(summary, now, importId);
    return { value: { ...value, createdAt: arrival }, recordedAt: now, isUndated: true, ...source };
  });
}

/**
 * The date for undated values. Those of one file share a date, although a large file arrives in parts. Any others are
 * dated after the undated values before them, even within one millisecond.
 */
function arrivalDate({ requirements, inspections }: PropertySummary, now: Time, importId?: string): Time {
  const undated = [...requirements.stated, ...inspections.flatMap(({ readings }) => readings)].filter(
    ({ isUndated }) => isUndated,
  );
  const ofSameFile =
    importId === undefined ? undefined : undated.findLast((one) => one.importId === importId);
  if (ofSameFile) return ofSameFile.value.createdAt;
  const next = Math.max(startOf(now), ...undated.map(({ value }) => startOf(value.createdAt) + 1));
  return timeAt(Math.min(next, startOf(now) + MAX_LEAD_MS));
}

export function summarize(
  before: PropertySummary,
  values: readonly RecordedValue[],
  now: Time,
): PropertySummary {
  const requirements: RecordedValue[] = [];
  const readings: RecordedValue[] = [];
  for (const one of values) {
    const meaning = meaningOf(one.value);
    if (meaning === 'requirement' || (meaning === 'unrecognized' && isBounds(one.value)))
      requirements.push(one);
    if (meaning !== 'requirement' && meaning !== 'information') readings.push(one);
  }
  return {
    requirements: withRequirements(before.requirements, requirements, now),
    inspections: withReadings(before.inspections, readings, now),
  };
}

/** The requirements that are in force, in whole or in part, as they were sent. */
export function requirementsInForce({ requirements }: PropertySummary, now: Time): Value[] {
  const { replaced } = requirementsAt(requirements, now);
  return requirements.stated
    .filter((one) => meaningOf(one.value) === 'requirement' && counts(one, now) && !replaced.includes(one))
    .map(({ value }) => value);
}
