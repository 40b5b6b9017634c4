import { isPlainDate, startOf, type Time } from '../time.js';
import type { Value } from './value.js';

/** How far a sender's clock may be ahead of ours. */
const CLOCK_SKEW_MS = 5 * 60_000;
/** How long before UTC a date begins in the easternmost time zone. */
const TIME_ZONE_LEAD_MS = 14 * 3_600_000;

/** A value, with how it arrived. */
export interface RecordedValue<Kind extends Value = Value> {
  readonly value: Kind & { readonly createdAt: Time };
  readonly recordedAt: Time;
  /** Set if the value came with no date. Its `createdAt` is then the time of its arrival. */
  readonly isUndated?: true;
  readonly importId?: string;
}

/** True if a date has come, by the clock and time zone of any sender. */
export function isDue(date: Time, now: Time): boolean {
  return startOf(date) <= startOf(now) + (isPlainDate(date) ? TIME_ZONE_LEAD_MS : CLOCK_SKEW_MS);
}

export function counts({ value, isUndated }: RecordedValue, now: Time): boolean {
  return isUndated === true || isDue(value.createdAt, now);
}

export function compareText(one: string, other: string): number {
  return Number(one > other) - Number(one < other);
}

/** Orders values by date, newest first, and then by arrival, so that a repeat follows the value that it repeats. */
export function newestFirst(one: RecordedValue, other: RecordedValue): number {
  return (
    startOf(other.value.createdAt) - startOf(one.value.createdAt) ||
    startOf(one.recordedAt) - startOf(other.recordedAt) ||
    compareText(contentKey(one.value), contentKey(other.value))
  );
}

/** The same for values that are equal in every field. */
export function contentKey(value: Value): string {
  return JSON.stringify(value, Object.keys(value).sort());
}
