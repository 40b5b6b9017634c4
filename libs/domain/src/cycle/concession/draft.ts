import type { ApprovalDraft } from '../draft.js';
import { itemLabel } from '../../item.js';
import type { Property } from '../../property/property.js';
import { describeValue } from '../../property/value.js';
import type { Terms } from './terms.js';

/**
 * Drafts a concession for a nonconforming property, with the measurement as evidence. Undefined for any other
 * property.
 */
export function concessionFor(
  found: Property,
  terms: Terms,
  why?: string,
): { title: string; approval: ApprovalDraft } | undefined {
  const { subject, property, specification, actual } = found;
  if (found.conformance !== 'nonconforming' || !specification || !actual) return undefined;
  const name = property.replaceAll('_', ' ');
  const evidence = {
    kind: 'value',
    subject,
    property,
    value: actual.value,
    unit: actual.unit,
    createdAt: actual.createdAt ?? null,
  } as const;
  const text =
    why ?? `${name} is ${describeValue(actual)}, where ${describeValue(specification)} is required.`;
  const concession = {
    ...terms,
    justifications: [{ text, language: null, evidence: [evidence] }, ...terms.justifications],
  };
  const purpose = `${name} of ${describeValue(actual)}`;
  return {
    title: `Concession for ${itemLabel(subject)}: ${purpose}`.slice(0, 200).toWellFormed(),
    approval: { id: 'concession', kind: 'concession', purpose, items: [subject], concession },
  };
}
