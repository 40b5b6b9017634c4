import { hash } from 'node:crypto';
import type { Evidence } from '../cycle/approval-metadata.js';
import type { Item } from '../item.js';
import { classKey } from '../reference/reference-data.js';
import { endOf, startOf } from '../time.js';
import { compareQuantities, deviationOf, textKey } from './conformance.js';
import type { PropertyFailure } from './judgement.js';
import { describeValue } from './value.js';

/** The longest text that is cited in full. The state in a piece of evidence has a limit on its length. */
const MAX_CITED_TEXT = 500;

/** The evidence that cites a failure. A text reading is cited as a state, such as `Leak_test: fail`. */
export function evidenceFor(subject: Item, property: string, { value }: PropertyFailure): Evidence {
  return value.form === 'numeric'
    ? {
        kind: 'value',
        subject,
        property,
        value: value.value,
        unit: value.unit,
        createdAt: value.createdAt ?? null,
      }
    : { kind: 'state', subject, state: `${property}: ${citedText(describeValue(value))}` };
}

function citedText(text: string): string {
  if (text.length <= MAX_CITED_TEXT) return text.trim();
  return `${text.slice(0, MAX_CITED_TEXT).toWellFormed()}… ${hash('sha256', textKey(text)).slice(0, 16)}`;
}

/** The text that a state gives for a property, if it is about that property. */
function textIn(state: string, property: string): string | undefined {
  const colon = [...state.matchAll(/:/g)].find(
    ({ index }) => classKey(state.slice(0, index)) === classKey(property),
  );
  return colon && state.slice(colon.index + 1);
}

/** True if the evidence is a reading of this property. Like the two checks below, it ignores the evidence's subject. */
export function citesProperty(evidence: Evidence, property: string): boolean {
  if (evidence.kind === 'state') return textIn(evidence.state, property) !== undefined;
  return evidence.kind === 'value' && classKey(evidence.property) === classKey(property);
}

/** True if the evidence is the very reading that failed: the same value, and the same date if both have one. */
export function citesFailure(
  evidence: Evidence,
  property: string,
  { value, measuredAt }: PropertyFailure,
): boolean {
  if (evidence.kind === 'state') {
    const text = textIn(evidence.state, property);
    return value.form === 'text' && text !== undefined && textKey(text) === textKey(citedText(value.text));
  }
  if (evidence.kind !== 'value' || value.form !== 'numeric' || !citesProperty(evidence, property))
    return false;
  const { createdAt } = evidence;
  const isOfSameDate =
    !createdAt ||
    !measuredAt ||
    (startOf(createdAt) <= endOf(measuredAt) && startOf(measuredAt) <= endOf(createdAt));
  return isOfSameDate && compareQuantities(evidence, value) === 0;
}

/** True if the failure is no worse than the reading in the evidence, and on the same side of the requirement. */
export function permitsFailure(evidence: Evidence, property: string, failure: PropertyFailure): boolean {
  const { value, requirement } = failure;
  if (value.form !== 'numeric') return citesFailure(evidence, property, failure);
  if (evidence.kind !== 'value' || !citesProperty(evidence, property)) return false;
  const [cited, found] = [deviationOf(evidence, requirement), deviationOf(value, requirement)];
  return !!cited && !!found && cited.isNegative() === found.isNegative() && cited.abs().gte(found.abs());
}
