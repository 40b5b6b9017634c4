import { endOf, startOf, type Time } from '../time.js';
import { bandOf, textKey } from './conformance.js';
import { compareText, isDue, newestFirst, type RecordedValue } from './recorded-value.js';
import { meaningOf } from './roles.js';
import { isActual, type NumericValue, type Value } from './value.js';

/** How many past inspections, and how many future ones, are kept apart. The rest are merged. */
const MAX_INSPECTIONS = 16;
/** How many units, roles and texts an inspection keeps. */
const MAX_GROUPS = 12;
/** How many of the lowest numbers, and of the highest, an inspection keeps in each unit. */
const EXTREMES = 4;

/** The readings of a property that share a date, reduced to those that can decide against any requirement. */
export interface Inspection {
  readonly date: Time;
  /** The first and last millisecond that `date` can mean. */
  readonly start: number;
  readonly end: number;
  readonly readings: readonly RecordedValue[];
  /** The numeric reading that arrived last, of those with the latest date. */
  readonly last?: NumericValue;
  /** Set if it stands for several inspections, of which the latest was on `date`. */
  readonly isMerged?: true;
  /** Set if readings were left out that the others do not stand for. */
  readonly isTruncated?: true;
}

/** Adds readings to a property's inspections, which are ordered by the end of their dates. */
export function withReadings(
  inspections: readonly Inspection[],
  readings: readonly RecordedValue[],
  now: Time,
): readonly Inspection[] {
  if (readings.length === 0) return inspections;
  const byDate = groupBy([...inspections, ...readings.map(inspectionOf)], ({ date }) => date);
  const all = [...byDate.values()]
    .flatMap((same) => (same.length === 1 ? same : merged(same)))
    .sort((one, other) => one.end - other.end || other.start - one.start);
  if (all.length <= MAX_INSPECTIONS) return all;
  const past = all.slice(0, all.findLastIndex(({ date }) => isDue(date, now)) + 1);
  const future = all.slice(past.length);
  return [
    ...merged(past.slice(0, -MAX_INSPECTIONS)),
    ...past.slice(-MAX_INSPECTIONS),
    ...future.slice(0, MAX_INSPECTIONS),
    ...merged(future.slice(MAX_INSPECTIONS)),
  ];
}

/** True if the dates do not tell which of two inspections came first. */
export function overlap(one: Inspection, other: Inspection): boolean {
  return one.start <= other.end && other.start <= one.end;
}

/** The latest numeric reading whose date has come. */
export function latestActual(inspections: readonly Inspection[], now: Time): NumericValue | null {
  return inspections.findLast(({ last, date }) => last && isDue(date, now))?.last ?? null;
}

function inspectionOf(reading: RecordedValue): Inspection {
  const { value } = reading;
  const date = value.createdAt;
  const readings = endsOf(value).map((end) => ({ ...reading, value: { ...end, createdAt: date } }));
  return { date, start: startOf(date), end: endOf(date), readings, ...(isActual(value) && { last: value }) };
}

/** Splits a range or a tolerance into its two ends, since both must conform. */
function endsOf(value: Value): Value[] {
  if (value.form !== 'range' && value.form !== 'tolerance') return [value];
  const { lower, upper, ...described } = value;
  return Object.values(bandOf(value)).map((end) => ({
    ...described,
    form: 'numeric',
    value: end.toNumber(),
  }));
}

/** Merges inspections, which are in order, into at most one. */
function merged(inspections: readonly Inspection[]): Inspection[] {
  const latest = inspections.at(-1);
  if (!latest) return [];
  const groups = [
    ...groupBy(
      inspections.flatMap(({ readings }) => readings),
      groupKey,
    ),
  ].sort(([one], [other]) => compareText(one, other));
  const last = inspections.findLast((one) => one.last)?.last;
  return [
    {
      date: latest.date,
      start: latest.start,
      end: latest.end,
      readings: groups.slice(0, MAX_GROUPS).flatMap(([, group]) => extremesOf(group)),
      ...(last && { last }),
      ...(inspections.some((one) => one.isMerged ?? one.date !== latest.date) && { isMerged: true }),
      ...((groups.length > MAX_GROUPS || inspections.some((one) => one.isTruncated)) && {
        isTruncated: true,
      }),
    },
  ];
}

/** The same for readings that differ only in their number. */
function groupKey({ value }: RecordedValue): string {
  if (value.form === 'text') return `${meaningOf(value)} text ${textKey(value.text)}`;
  return `${meaningOf(value)} ${value.form === 'limit' ? value.qualifier : 'number'} ${value.unit ?? ''}`;
}

function extremesOf(group: readonly RecordedValue[]): RecordedValue[] {
  const byNumber = [...groupBy(group, ({ value }) => ('value' in value ? value.value : 0))];
  return byNumber
    .sort(([one], [other]) => one - other)
    .filter((_, at) => at < EXTREMES || at >= byNumber.length - EXTREMES)
    .map(([, same]) => same.reduce((one, other) => (newestFirst(one, other) <= 0 ? one : other)));
}

function groupBy<Member, Key>(
  members: readonly Member[],
  keyOf: (member: Member) => Key,
): Map<Key, Member[]> {
  const groups = new Map<Key, Member[]>();
  for (const member of members) {
    const key = keyOf(member);
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  return groups;
}
