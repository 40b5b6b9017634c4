import { describeCondition, missingDocumentedConditions, type ApprovalDraft } from '#domain';
import { conditionsInWords } from '../plcs/vocabulary.js';
import { describeRange } from '../terms/effectivities.js';

const LABEL = /^(concession|approval)(?:, limited:(.*))?$/is;

/**
 * The kind of an approval and its limits in words, such as `concession, limited: Only for lot 7`. The PDM schema has
 * no field for limits, and a system that ignores the embedded metadata must not take the approval for a plain release.
 */
export function kindLabel({ kind = 'approval', concession, record }: ApprovalDraft): string {
  const period = concession ? concession.effectivity : record?.effectivity;
  const validDate = record?.validDate;
  const limits = [
    ...(concession ? conditionsInWords(concession) : []),
    ...(concession?.serialRanges ?? []).map((range) => `Only for serials ${describeRange(range)}`),
    ...(concession ? missingDocumentedConditions(concession).map(describeCondition) : []),
    ...(period ? [`Only ${describeRange(period)}`] : []),
    ...(validDate ? [`Only from ${validDate}`] : []),
  ];
  return limits.length === 0 ? kind : `${kind}, limited: ${limits.join('; ')}`;
}

/** Parses a role that `kindLabel` may have written. */
export function parseKindLabel(role: string): { isConcession: boolean; limits?: string } | undefined {
  const [, kind, limits] = LABEL.exec(role) ?? [];
  return kind === undefined
    ? undefined
    : { isConcession: kind.toLowerCase() === 'concession', limits: limits?.trim() };
}

/** The level of an approval. One without items has no assignment to take a role, so its label goes into the level. */
export function levelOf(approval: ApprovalDraft): string {
  const label = approval.items?.length ? 'approval' : kindLabel(approval);
  return label === 'approval' ? (approval.purpose ?? '') : `${approval.purpose ?? ''} (${label})`;
}

/** Returns the label that `levelOf` has put into a level, if any. */
export function labelInLevel(level: string | null | undefined): string | undefined {
  return / \((concession|(?:concession|approval), limited: .*)\)$/is.exec(level ?? '')?.[1];
}
