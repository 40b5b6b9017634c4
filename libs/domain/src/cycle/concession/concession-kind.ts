import { itemLabel } from '../../item.js';
import { ReferenceData, splitClassId } from '../../reference/reference-data.js';
import type { Command } from '../commands.js';
import type { ApprovalDraft } from '../draft.js';
import { PLAIN_TERMS, type Condition, type Terms } from './terms.js';

const NAME = '(?:request for )?(?:concession|waiver|deviation|production[ -]permit)s?';
/** What may follow the name: `request`, `for the bore`, `: bore`, `no. 12` or an identifier such as `W-12`. */
const CONTINUATION = '$| (?:request|approval|permit|granted|for|on|of|to|no|number)\\b| ?[:#(/,–-]| \\S*\\d';
/** One word may come first, such as `customer`, unless it makes the name something that a release is given under. */
const QUALIFIER = '(?:(?!(?:with|without|under|on|per|no|after|standard|mean) )[a-z]+ )?';
const CONCESSION_NAME = new RegExp(`^${QUALIFIER}${NAME}(?:${CONTINUATION})`);

/**
 * True if a class, role or purpose calls an approval a concession. `Waiver`, `production_permit` and
 * `Concession for the bore` do. `Release with concession` and `Deviation analysis` do not.
 */
export function isConcessionName(text: string | null | undefined): boolean {
  const name = splitClassId(text?.trim() ?? '')
    .name.toLowerCase()
    .replace(/[\s_]+/g, ' ');
  return CONCESSION_NAME.test(name);
}

/** True if an approval's purpose or one of its classifications calls it a concession. */
export function isNamedAsConcession(
  { purpose, record }: Pick<ApprovalDraft, 'purpose' | 'record'>,
  classes = new ReferenceData(),
): boolean {
  return (
    isConcessionName(purpose) ||
    (record?.classifications ?? []).some((id) => isConcessionName(id) || classes.isA(id, 'Concession'))
  );
}

/** The text conditions that stand for the documented conditions in these terms, and that the terms do not have yet. */
export function missingDocumentedConditions(
  { documents, conditions }: Terms,
  classes = new ReferenceData(),
): Condition[] {
  const texts = documents
    .filter(({ role }) => classes.isA(role, 'Documented_condition'))
    .map(({ id, version }) => `The condition in document ${itemLabel({ id, version })} is met`);
  return [...new Set(texts)]
    .filter((text) => !conditions.some((one) => 'text' in one && one.text === text))
    .map((text) => ({ text }));
}

/** Adds a text condition for each `Documented_condition`, since only a person can read the document and evaluate it. */
export function withDocumentedConditions(terms: Terms, classes?: ReferenceData): Terms {
  const missing = missingDocumentedConditions(terms, classes);
  return missing.length === 0 ? terms : { ...terms, conditions: [...terms.conditions, ...missing] };
}

/** Makes a draft a concession if it is named as one, so that it releases nothing. Its period moves into its terms. */
export function withConcessionKind<Draft extends ApprovalDraft>(
  draft: Draft,
  classes?: ReferenceData,
): Draft {
  if (draft.kind !== 'concession' && !isNamedAsConcession(draft, classes)) return draft;
  const terms = draft.concession ?? PLAIN_TERMS;
  const concession = withDocumentedConditions(terms, classes);
  if (!draft.record?.effectivity || terms.effectivity)
    return draft.kind === 'concession' && concession === terms
      ? draft
      : { ...draft, kind: 'concession', concession };
  const { effectivity, ...record } = draft.record;
  return { ...draft, kind: 'concession', record, concession: { ...concession, effectivity } };
}

/** Applies `withConcessionKind` to the approvals that a command brings, and `withDocumentedConditions` to amended terms. */
export function withConcessionKinds(command: Command, classes?: ReferenceData): Command {
  const classified = (drafts: readonly ApprovalDraft[]): ApprovalDraft[] =>
    drafts.map((draft) => withConcessionKind(draft, classes));
  if (command.type === 'create')
    return { ...command, cycle: { ...command.cycle, approvals: classified(command.cycle.approvals) } };
  if (command.type === 'extend') return { ...command, approvals: classified(command.approvals) };
  return command.type === 'amend'
    ? { ...command, terms: withDocumentedConditions(command.terms, classes) }
    : command;
}
