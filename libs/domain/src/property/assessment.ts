import { isSameItem, type Item, type ItemRef } from '../item.js';
import { classKey } from '../reference/reference-data.js';
import { listed } from '../refusal.js';
import type { Time } from '../time.js';
import { isDone, isReading } from './current-inspections.js';
import { findingsIn, judge, type Judgement, type PropertyFailure } from './judgement.js';
import type { Property } from './property.js';
import { compareText } from './recorded-value.js';
import { requirementsAt } from './requirements.js';
import type { PropertySummary } from './summary.js';
import { describeValue, type Value } from './value.js';

/** What the values of one property say about an item. */
export interface PropertyAssessment {
  readonly propertyId: string;
  readonly property: string;
  readonly subject: Item;
  /** `conformance_unknown` goes before `nonconforming`, since no concession covers what is not understood. */
  readonly state: 'conforming' | 'nonconforming' | 'conformance_unknown' | 'not_measured' | 'not_required';
  readonly message: string;
  /** The failures since the last inspection that conformed in full. Of many on one date, the extremes. */
  readonly failures: readonly PropertyFailure[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

/**
 * Assesses the properties of an item: those of its version, and those with no version. Values of both are judged
 * together. `isMade` says that the item is known to be a made thing, which needs a reading for each requirement.
 */
export function assessProperties(
  properties: readonly Property[],
  item: ItemRef,
  now: Time,
  isMade = false,
): PropertyAssessment[] {
  const isOfVersion = ({ subject }: Property): boolean => isSameItem(subject, item);
  const own = properties
    .filter((one) => isOfVersion(one) || isSameItem(one.subject, { id: item.id, version: null }))
    .sort(
      (one, other) => Number(isOfVersion(other)) - Number(isOfVersion(one)) || compareText(one.id, other.id),
    );
  const needsReadings = isMade || own.some(showsMadeThing);
  const byName = new Map<string, { first: Property; summaries: PropertySummary[] }>();
  for (const one of own) {
    const group = byName.get(classKey(one.property)) ?? { first: one, summaries: [] };
    group.summaries.push(one.summary);
    byName.set(classKey(one.property), group);
  }
  return [...byName.values()].map(({ first: { id, property, subject }, summaries }) => {
    const judgement = judge(summaries, now);
    const name = property.replaceAll('_', ' ');
    const state = stateOf(judgement, needsReadings);
    return {
      propertyId: id,
      property,
      subject,
      state,
      message: `${name} ${describeJudgement(judgement, now)}`,
      failures: judgement.failures,
      warnings: state === 'conforming' ? warningsAbout(name, summaries, now) : [],
    };
  });
}

function showsMadeThing({ subject, summary }: Property): boolean {
  return (
    classKey(subject.type) === 'product_as_realized' ||
    summary.inspections.some(({ readings }) => readings.some(isReading))
  );
}

function stateOf(judgement: Judgement, needsReadings: boolean): PropertyAssessment['state'] {
  if (judgement.doubts.length > 0) return 'conformance_unknown';
  // A concession for the failures would otherwise release an item that has a requirement with no reading.
  if (
    judgement.unmeasured.some(
      (one) => !judgement.failures.some(({ requirement }) => isSameKind(one, requirement)),
    )
  )
    return needsReadings ? 'not_measured' : 'not_required';
  if (judgement.failures.length > 0) return 'nonconforming';
  return judgement.requirements.length > 0 ? 'conforming' : 'not_required';
}

function isSameKind(one: Value, other: Value): boolean {
  return (one.form === 'text') === (other.form === 'text');
}

export function describeValues(values: readonly Value[]): string {
  return listed([...new Set(values.map((value) => describeValue(value).slice(0, 200).toWellFormed()))]);
}

export function describeFailures(failures: readonly PropertyFailure[]): string {
  const [found, required] = [
    failures.map(({ value }) => value),
    failures.map(({ requirement }) => requirement),
  ];
  return `${describeValues(found)}, where ${describeValues(required)} is required`;
}

function describeJudgement(
  { requirements, failures, doubts, unmeasured, current }: Judgement,
  now: Time,
): string {
  const clauses = [
    ...(failures.length > 0 ? [`is ${describeFailures(failures)}`] : []),
    ...doubts.slice(0, 1).map((doubt) => doubt.slice(0, 500).toWellFormed()),
  ];
  if (clauses.length > 0) return clauses.join(', and ');
  if (requirements.length === 0) return 'has no requirement';
  if (unmeasured.length > 0) return `has no reading yet, where ${describeValues(unmeasured)} is required`;
  const readings = current.filter((one) => isDone(one, now)).flatMap((one) => one.readings.filter(isReading));
  return `is ${describeValues(readings.map(({ value }) => value))}, where ${describeValues(requirements)} is required`;
}

/** Warns that a conforming property failed before: a later reading, or a wider requirement, is no disposition. */
function warningsAbout(
  name: string,
  summaries: readonly PropertySummary[],
  now: Time,
): PropertyAssessment['warnings'] {
  const stated = summaries.map(({ requirements }) => requirementsAt(requirements, now));
  const inspections = summaries.flatMap((one) => one.inspections);
  const inForce = stated.flatMap((one) => one.inForce);
  const remeasured = findingsIn(inspections, inForce).failures;
  if (remeasured.length > 0)
    return [
      {
        code: 'earlier_failure',
        message: `${name} was ${describeFailures(remeasured)}, before a later reading passed`,
      },
    ];
  const replaced = stated.flatMap((one) => one.replaced);
  const widened = findingsIn(inspections, replaced).failures;
  return widened.length === 0
    ? []
    : [
        {
          code: 'requirement_widened',
          message: `${name} fails an earlier requirement: it is ${describeFailures(widened).replace(/is required$/, 'was required')}`,
        },
      ];
}
