import { latest, type Time } from '../time.js';
import { checkReading, type Conformance } from './conformance.js';
import { currentInspections, isDone, isReading } from './current-inspections.js';
import type { Inspection } from './inspections.js';
import type { RecordedValue } from './recorded-value.js';
import { contradictionIn, requirementsAt } from './requirements.js';
import { meaningOf } from './roles.js';
import type { PropertySummary } from './summary.js';
import { describeValue, type Value } from './value.js';

/** A reading that fails a requirement. A reading that is a range fails as one number for each end that is out. */
export interface PropertyFailure {
  readonly value: Value;
  readonly requirement: Value;
  /** Null if the reading came with no date. */
  readonly measuredAt: Time | null;
  /** When the later of the reading and the requirement arrived here. */
  readonly recordedAt: Time;
  readonly importId?: string;
}

export interface Findings {
  readonly failures: readonly PropertyFailure[];
  /** What is not understood. Each continues the sentence "Bore diameter ...". */
  readonly doubts: readonly string[];
}

/** What the values of a property say at one time. */
export interface Judgement extends Findings {
  readonly requirements: readonly Value[];
  /** The requirements that have no reading. */
  readonly unmeasured: readonly Value[];
  /** The inspections that still count. */
  readonly current: readonly Inspection[];
}

/** Judges the values of one property. Of several summaries, the requirements of each hold for the readings of all. */
export function judge(summaries: readonly PropertySummary[], now: Time): Judgement {
  const stated = summaries.map(({ requirements }) => requirementsAt(requirements, now));
  const inForce = stated.flatMap((one) => one.inForce);
  const possible = stated.flatMap((one) => one.possible);
  const requirements = inForce.map(({ value }) => value);
  const all = summaries.flatMap(({ inspections }) => inspections);
  const contradiction = stated.some(({ isTruncated }) => isTruncated)
    ? 'too many values at once: state one range'
    : contradictionIn(requirements);
  if (contradiction)
    return {
      requirements,
      unmeasured: [],
      current: all,
      failures: [],
      doubts: [`is required to be ${contradiction}`],
    };

  const parts = byKind(inForce, all).map(([required, inspections]) => {
    const current = currentInspections(inspections, now, (one) => hasAny(findingsIn([one], required)));
    const unmeasured = current.some((one) => isDone(one, now)) ? [] : required.map(({ value }) => value);
    return { ...findingsIn(current, required), current, unmeasured };
  });
  const current = parts.flatMap((part) => part.current);
  return {
    requirements,
    current,
    unmeasured: parts.flatMap((part) => part.unmeasured),
    failures: parts.flatMap((part) => part.failures),
    doubts: [...parts.flatMap((part) => part.doubts), ...possibleFailures(current, possible)],
  };
}

export function conformanceIn({ requirements, failures, doubts, unmeasured }: Judgement): Conformance {
  if (failures.length > 0) return 'nonconforming';
  return requirements.length === 0 || doubts.length > 0 || unmeasured.length > 0 ? 'unknown' : 'conforming';
}

function hasAny({ failures, doubts }: Findings): boolean {
  return failures.length + doubts.length > 0;
}

/** Pairs requirements with their readings. If both a text and a number are required, each needs readings of its own. */
function byKind(
  requirements: readonly RecordedValue[],
  inspections: readonly Inspection[],
): (readonly [readonly RecordedValue[], readonly Inspection[]])[] {
  const isText = ({ value }: RecordedValue): boolean => value.form === 'text';
  if (requirements.every(isText) || !requirements.some(isText)) return [[requirements, inspections]];
  return [false, true].map((wanted) => {
    const ofKind = (one: RecordedValue): boolean => isText(one) === wanted;
    return [
      requirements.filter(ofKind),
      inspections.map((one) => ({ ...one, readings: one.readings.filter(ofKind) })),
    ];
  });
}

export function findingsIn(
  inspections: readonly Inspection[],
  requirements: readonly RecordedValue[],
): Findings {
  const failures: PropertyFailure[] = [];
  const doubts: string[] = [];
  for (const requirement of requirements) {
    for (const { readings, isTruncated, date } of inspections) {
      if (isTruncated) doubts.push(`has too many different texts and units on ${date} to be judged`);
      for (const reading of readings) {
        const result = checkReading(reading.value, requirement.value);
        const doubt = doubtAbout(reading.value, requirement.value, result);
        if (doubt) doubts.push(doubt);
        else if (result === 'nonconforming') failures.push(failureOf(reading, requirement));
      }
    }
  }
  return { failures, doubts };
}

function doubtAbout(value: Value, requirement: Value, result: Conformance): string | undefined {
  const meaning = meaningOf(value);
  if (meaning === 'unrecognized')
    return `has the value ${describeValue(value)} in the role '${value.role}', which is not known: send a reading as 'actual'`;
  if (result === 'conforming') return undefined;
  const [found, required] = [describeValue(value), describeValue(requirement)];
  if (meaning === 'unlabelled')
    return `has the value ${found} with no role, where ${required} is required: send a reading as 'actual'`;
  if (result === 'nonconforming') return undefined;
  return requirement.form === 'numeric'
    ? `is ${found}, where ${required} is required with no tolerance: state a range or a tolerance`
    : `is ${found}, which cannot be compared with ${required}`;
}

function failureOf(
  { value, isUndated, recordedAt, importId }: RecordedValue,
  requirement: RecordedValue,
): PropertyFailure {
  return {
    value,
    requirement: requirement.value,
    measuredAt: isUndated ? null : value.createdAt,
    recordedAt: latest([recordedAt, requirement.recordedAt]) ?? recordedAt,
    ...(importId !== undefined && { importId }),
  };
}

function possibleFailures(inspections: readonly Inspection[], possible: readonly RecordedValue[]): string[] {
  return possible.flatMap(({ value: bounds }) =>
    inspections
      .flatMap(({ readings }) => readings)
      .filter(
        (one) =>
          (isReading(one) || meaningOf(one.value) === 'unlabelled') &&
          checkReading(one.value, bounds) !== 'conforming',
      )
      .map(({ value }) => {
        const why =
          meaningOf(bounds) === 'requirement'
            ? `is required from ${bounds.createdAt}, and nothing is required before`
            : `has the role '${bounds.role}', which is not known`;
        return `is ${describeValue(value)}, where ${describeValue(bounds)} ${why}`;
      }),
  );
}
