import type { Evidence } from '../cycle/approval-metadata.js';
import type { Item, ItemRef } from '../item.js';
import { classKey } from '../reference/reference-data.js';
import type { Time } from '../time.js';
import { deviationOf } from './conformance.js';
import type { Property } from './property.js';
import { describeValue, type Value } from './value.js';

/** A reading that fails a requirement. */
export interface PropertyFailure {
  readonly value: Value;
  readonly requirement: Value;
  /** Null if the reading came with no date. */
  readonly measuredAt: Time | null;
  /** When the later of the reading and the requirement arrived here. */
  readonly recordedAt: Time;
  readonly importId?: string;
}

/** What the values of one property say about an item. */
export interface PropertyAssessment {
  readonly propertyId: string;
  readonly property: string;
  readonly subject: Item;
  readonly state: 'conforming' | 'nonconforming' | 'conformance_unknown' | 'not_measured' | 'not_required';
  readonly message: string;
  readonly failures: readonly PropertyFailure[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
}

/** Assesses the properties that belong to an item: those of its version, and those with no version. */
export function assessProperties(
  properties: readonly Property[],
  item: ItemRef,
  now: Time,
  isMade = false,
): PropertyAssessment[] {
  const own = properties.filter(
    ({ subject }) =>
      subject.id.trim() === item.id.trim() &&
      ['', (item.version ?? '').trim()].includes((subject.version ?? '').trim()),
  );
  const made = isMade || own.some(({ actual }) => actual);
  return own.map(({ id, property, subject, specification, actual, conformance }) => {
    const name = property.replaceAll('_', ' ');
    const common = { propertyId: id, property, subject, failures: [], warnings: [] };
    if (!specification) return { ...common, state: 'not_required', message: `${name} has no requirement` };
    const required = `where ${describeValue(specification)} is required`;
    if (!actual)
      return {
        ...common,
        state: made ? 'not_measured' : 'not_required',
        message: `${name} has no reading, ${required}`,
      };
    const failure = {
      value: actual,
      requirement: specification,
      measuredAt: actual.createdAt ?? null,
      recordedAt: actual.createdAt ?? now,
    };
    return {
      ...common,
      state: conformance === 'unknown' ? 'conformance_unknown' : conformance,
      message: `${name} is ${describeValue(actual)}, ${required}`,
      failures: conformance === 'nonconforming' ? [failure] : [],
    };
  });
}

/** True if the evidence is a reading of this property. */
export function citesProperty(evidence: Evidence, property: string): boolean {
  return evidence.kind === 'value' && classKey(evidence.property) === classKey(property);
}

/** True if the evidence is the very reading that failed. */
export function citesFailure(evidence: Evidence, property: string, { value }: PropertyFailure): boolean {
  return (
    evidence.kind === 'value' &&
    citesProperty(evidence, property) &&
    value.form === 'numeric' &&
    evidence.value === value.value &&
    evidence.unit === value.unit
  );
}

/** True if the failure is no worse than the reading in the evidence, and on the same side of the requirement. */
export function permitsFailure(
  evidence: Evidence,
  property: string,
  { value, requirement }: PropertyFailure,
): boolean {
  if (evidence.kind !== 'value' || !citesProperty(evidence, property)) return false;
  if (value.form !== 'numeric' || requirement.form === 'numeric' || requirement.form === 'text') return false;
  const [cited, found] = [deviationOf(evidence, requirement), deviationOf(value, requirement)];
  return !!cited && !!found && cited.dividedBy(found).greaterThanOrEqualTo(1);
}
