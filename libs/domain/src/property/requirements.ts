import { endOf, latest, startOf, type Time } from '../time.js';
import { bandOf, compareQuantities } from './conformance.js';
import { contentKey, counts, newestFirst, type RecordedValue } from './recorded-value.js';
import { meaningOf } from './roles.js';
import { convert } from './units.js';
import { describeValue, isBounds, type Value } from './value.js';

const MAX_CURRENT = 40;
const MAX_REPLACED = 8;

/** A property's requirements, and its bounds with an unrecognized role, which may be requirements. */
export interface Requirements {
  /** Those in force, those dated in the future, and the last few that were replaced. Newest first. */
  readonly stated: readonly RecordedValue[];
  /** The date of the latest requirement that was left out because there were too many. */
  readonly truncatedAt: Time | null;
}

export function withRequirements(
  before: Requirements,
  added: readonly RecordedValue[],
  now: Time,
): Requirements {
  if (added.length === 0) return before;
  const sorted = [...before.stated, ...added].sort(newestFirst);
  const firstOfEach = new Map(sorted.toReversed().map((one) => [contentKey(one.value), one]));
  const all = [...firstOfEach.values()].reverse();
  const replaced = replacedAmong(all, now);
  const current = all.filter((one) => !replaced.has(one));
  return {
    stated: [...current.slice(0, MAX_CURRENT), ...[...replaced].slice(0, MAX_REPLACED)].sort(newestFirst),
    truncatedAt: latest([before.truncatedAt, current[MAX_CURRENT]?.value.createdAt ?? null]),
  };
}

/** What a requirement rules on. A later requirement replaces an earlier one if it rules on all the same. */
function aspectsOf(value: Value): string[] {
  if (meaningOf(value) !== 'requirement')
    return [`role ${value.role} ${'qualifier' in value ? value.qualifier : ''}`];
  if (value.form === 'limit') return [value.qualifier];
  return isBounds(value) ? ['minimum', 'maximum'] : [value.form];
}

/** The time of the latest requirement on each aspect, of those whose date has come. */
function latestByAspect(stated: readonly RecordedValue[], now: Time): (aspect: string) => number {
  const times = new Map<string, number>();
  const timeOf = (aspect: string): number => times.get(aspect) ?? -Infinity;
  for (const { value } of stated.filter((one) => counts(one, now))) {
    for (const aspect of aspectsOf(value))
      times.set(aspect, Math.max(timeOf(aspect), startOf(value.createdAt)));
  }
  // Both limits together also replace what was not understood, so that it can be corrected.
  const bothLimits = Math.min(timeOf('minimum'), timeOf('maximum'));
  return (aspect) =>
    Math.max(timeOf(aspect), ['minimum', 'maximum', 'text'].includes(aspect) ? -Infinity : bothLimits);
}

function replacedAmong(stated: readonly RecordedValue[], now: Time): Set<RecordedValue> {
  const latestOn = latestByAspect(stated, now);
  return new Set(
    stated.filter(({ value }) =>
      aspectsOf(value).every((aspect) => latestOn(aspect) > endOf(value.createdAt)),
    ),
  );
}

export interface RequirementsAt {
  readonly inForce: readonly RecordedValue[];
  /** Those that may apply: bounds with an unrecognized role, and future requirements while none is in force. */
  readonly possible: readonly RecordedValue[];
  readonly replaced: readonly RecordedValue[];
  readonly isTruncated: boolean;
}

export function requirementsAt({ stated, truncatedAt }: Requirements, now: Time): RequirementsAt {
  const latestOn = latestByAspect(stated, now);
  const replaced = replacedAmong(stated, now);
  const current = stated.filter((one) => !replaced.has(one));
  const isRequirement = ({ value }: RecordedValue): boolean => meaningOf(value) === 'requirement';
  const inForce = current.filter((one) => isRequirement(one) && counts(one, now));
  return {
    inForce: inForce.map((one) => ({ ...one, value: remainderOf(one.value, latestOn) })),
    possible: current.filter((one) => !isRequirement(one) || inForce.length === 0),
    replaced: [...replaced].filter(isRequirement),
    isTruncated: truncatedAt !== null && latestOn('all') <= endOf(truncatedAt),
  };
}

/** The end of a range or tolerance that still counts after a later limit has replaced the other. */
function remainderOf(
  value: RecordedValue['value'],
  latestOn: (aspect: string) => number,
): RecordedValue['value'] {
  if (value.form !== 'range' && value.form !== 'tolerance') return value;
  const { lower, upper, ...described } = value;
  const band = bandOf(value);
  if (latestOn('minimum') > endOf(value.createdAt))
    return { ...described, form: 'limit', qualifier: 'maximum', value: band.upper.toNumber() };
  if (latestOn('maximum') > endOf(value.createdAt))
    return { ...described, form: 'limit', qualifier: 'minimum', value: band.lower.toNumber() };
  return value;
}

/** Says why no reading could meet all of these requirements, if that is so. */
export function contradictionIn(requirements: readonly Value[]): string | undefined {
  const bounds = requirements.filter(isBounds);
  for (const one of bounds) {
    for (const other of bounds.filter((each) => each !== one)) {
      const [lower, upper] = [bandOf(one).lower.toNumber(), bandOf(other).upper.toNumber()];
      const both = `${describeValue(one)} and ${describeValue(other)}`;
      if (!convert(1, one.unit, other.unit)) return `${both}, whose units do not convert`;
      if (compareQuantities({ value: lower, unit: one.unit }, { value: upper, unit: other.unit }) === 1)
        return `${both}, which nothing can meet`;
    }
  }
  return undefined;
}

/** The requirements as one value: a minimum and a maximum as a range, and otherwise the latest. */
export function specificationOf(requirements: readonly Value[]): Value | null {
  const [one, other] = requirements.filter(isBounds);
  if (one?.form === 'limit' && other?.form === 'limit' && one.qualifier !== other.qualifier) {
    const { qualifier, value, ...described } = one;
    const opposite = convert(other.value, other.unit, one.unit)?.toNumber() ?? NaN;
    const [lower, upper] = qualifier === 'minimum' ? [value, opposite] : [opposite, value];
    if (lower <= upper) return { ...described, form: 'range', lower, upper };
  }
  return one ?? requirements[0] ?? null;
}
