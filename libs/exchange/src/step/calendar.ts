import { timeAt, type Time } from '#domain';
import type { Warn } from '#part21';
import type { Entity } from './entities.js';

const DAY_MS = 86_400_000;

/** Exporters write year 0 where they mean "no date". */
export const NO_DATE = Symbol('no date');
export type FileTime = Time | null | typeof NO_DATE;

export interface Clock {
  readonly time: Entity;
  readonly zone: Entity | null;
}

/**
 * Converts a date entity and an optional time of day to a `Time`, or to null if they are invalid. Attributes are read
 * by name, since the schemas disagree on whether the day or the month comes first.
 */
export function timeFrom(date: Entity, clock: Clock | null, warn: Warn): FileTime {
  const invalid = (entity: Entity, what: string): null => {
    warn({
      code: 'date_invalid',
      message: `${entity.label} is no ${what}; the date is left out`,
      ...entity.place,
    });
    return null;
  };
  const written = date.number('year') ?? NaN;
  if (written === 0) {
    invalid(date, 'date (year 0)');
    return NO_DATE;
  }
  const year = written >= 70 && written <= 199 ? written + 1900 : written;
  const day = isIntegerBetween(year, 1000, 9999) ? dayOf(date, year) : NaN;
  if (Number.isNaN(day)) return invalid(date, 'day of the calendar');
  if (year !== written)
    warn({
      code: 'date_repaired',
      message: `${date.label} has the year ${written}, which is read as ${year}`,
      ...date.place,
    });
  if (!clock) return timeAt(day).slice(0, 10);
  const moment = day + sinceMidnightUtc(clock);
  return moment < Date.UTC(10_000, 0) ? timeAt(moment) : invalid(clock.time, 'time of day in a known zone');
}

function isIntegerBetween(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

function dayOf(date: Entity, year: number): number {
  const day = date.number('day');
  if (date.type === 'CALENDAR_DATE') {
    const month = date.number('month') ?? NaN;
    const moment = Date.UTC(year, month - 1, day ?? NaN);
    return isIntegerBetween(month, 1, 12) && new Date(moment).getUTCDate() === day && day <= 31
      ? moment
      : NaN;
  }
  if (date.type === 'ORDINAL_DATE') {
    const moment = Date.UTC(year, 0, day ?? NaN);
    return isIntegerBetween(day ?? NaN, 1, 366) && new Date(moment).getUTCFullYear() === year ? moment : NaN;
  }
  // ISO 8601: week 1 holds 4 January, and a week belongs to the year of its Thursday.
  const week = date.number('week') ?? NaN;
  const fourth = new Date(Date.UTC(year, 0, 4));
  const monday = fourth.getTime() + ((week - 1) * 7 - ((fourth.getUTCDay() + 6) % 7)) * DAY_MS;
  const valid =
    isIntegerBetween(week, 1, 53) &&
    isIntegerBetween(day ?? 1, 1, 7) &&
    new Date(monday + 3 * DAY_MS).getUTCFullYear() === year;
  return valid ? monday + ((day ?? 1) - 1) * DAY_MS : NaN;
}

function sinceMidnightUtc({ time, zone }: Clock): number {
  const [hour, minute, second] = [
    time.number('hour') ?? NaN,
    time.number('minute') ?? 0,
    time.number('second') ?? 0,
  ];
  const [hours, minutes] = [zone?.number('hours') ?? 0, zone?.number('minutes') ?? 0];
  const offset = hours * 60 + minutes;
  const sense = zone?.enumeration('sense');
  const valid =
    isIntegerBetween(hour, 0, 23) &&
    isIntegerBetween(minute, 0, 59) &&
    second >= 0 &&
    second <= 60 &&
    isIntegerBetween(hours, 0, 23) &&
    isIntegerBetween(minutes, 0, 59);
  if (!valid || (offset !== 0 && sense !== 'AHEAD' && sense !== 'BEHIND')) return NaN;
  return (hour * 60 + minute + (sense === 'BEHIND' ? offset : -offset)) * 60_000 + Math.round(second * 1000);
}
