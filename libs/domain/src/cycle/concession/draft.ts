import { itemLabel } from '../../item.js';
import { assessProperties, describeFailures, describeValues } from '../../property/assessment.js';
import { evidenceFor } from '../../property/citations.js';
import type { Property } from '../../property/property.js';
import { classKey } from '../../reference/reference-data.js';
import type { Time } from '../../time.js';
import type { ApprovalDraft } from '../draft.js';
import type { Terms } from './terms.js';

/** The most evidence that one justification may have. */
const MAX_EVIDENCE = 100;

/**
 * Drafts a concession for a property's failures, with each as evidence. Undefined if it has none. `others` are the
 * subject's other properties, which hold any values that came with no version.
 */
export function concessionFor(
  found: Property,
  terms: Terms,
  now: Time,
  why?: string,
  others: readonly Property[] = [],
): { title: string; approval: ApprovalDraft } | undefined {
  const { subject, property } = found;
  const same = others.filter((one) => one.id !== found.id && classKey(one.property) === classKey(property));
  const failures = assessProperties([found, ...same], subject, now).flatMap((one) => one.failures);
  if (failures.length === 0) return undefined;
  const name = property.replaceAll('_', ' ');
  const text = why ?? `${name} is ${describeFailures(failures)}.`;
  const cited = failures.map((failure) => evidenceFor(subject, property, failure));
  const evidence = [...new Map(cited.map((one) => [JSON.stringify(one), one])).values()];
  const justifications = Array.from({ length: Math.ceil(evidence.length / MAX_EVIDENCE) }, (_, at) => ({
    text,
    language: null,
    evidence: evidence.slice(at * MAX_EVIDENCE, (at + 1) * MAX_EVIDENCE),
  }));
  const concession = { ...terms, justifications: [...justifications, ...terms.justifications] };
  const purpose = `${name} of ${describeValues(failures.map(({ value }) => value))}`
    .slice(0, 500)
    .toWellFormed();
  return {
    title: `Concession for ${itemLabel(subject)}: ${purpose}`.slice(0, 200).toWellFormed(),
    approval: { id: 'concession', kind: 'concession', purpose, items: [subject], concession },
  };
}
