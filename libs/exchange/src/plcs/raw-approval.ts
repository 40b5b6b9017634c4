import {
  classKey,
  decisionImpliedBy,
  itemKey,
  latest,
  splitClassId,
  statusNamed,
  type DocumentRef,
  type Evidence,
  type Identifier,
  type Item,
  type LocalText,
  type Party,
  type Status,
  type Terms,
  type Time,
} from '#domain';
import { limitError, type Place } from '#part21';
import { isMetadata } from '../embedded-metadata/metadata.js';
import type { FileApproval, ReadContext } from '../read-context.js';
import { OWN_CLASSES } from './vocabulary.js';

export interface RawText extends LocalText {
  readonly roles: readonly string[];
}

/** An AP239 approval as read from Part 21 or XML, before its classes are interpreted. */
export interface RawApproval {
  readonly id: string;
  readonly place: Required<Place>;
  readonly purpose: string | null;
  /** The text of the approval's own status attribute, if it has one. */
  readonly status: string | null;
  readonly states: readonly {
    readonly name: string;
    readonly at: Time | null;
    readonly predicted: boolean;
  }[];
  readonly classes: readonly string[];
  readonly assignments: readonly { readonly roles: readonly string[]; readonly items: readonly Item[] }[];
  /** `signedAt` is undefined if the approver has not signed, and null if the date is invalid. */
  readonly approvers: readonly {
    readonly party: Party;
    readonly role: string | null;
    readonly signedAt: Time | null | undefined;
  }[];
  readonly dates: readonly { readonly time: Time | null; readonly roles: readonly string[] }[];
  readonly identifiers: readonly Identifier[];
  readonly texts: readonly RawText[];
  readonly justifications: readonly (RawText & { readonly evidence: readonly Evidence[] })[];
  readonly documents: readonly (DocumentRef & { readonly roles: readonly string[] })[];
  readonly conditions: readonly string[];
  readonly limits: readonly RawEffectivity[];
}

/** An effectivity. An unsupported kind is `other`, and becomes a condition for a person to evaluate. */
export type RawEffectivity =
  | { readonly period: NonNullable<Terms['effectivity']> }
  | { readonly serial: string }
  | { readonly lot: string }
  | { readonly other: string };

/** A class's name without its library, in lower case with underscores. */
export function nameOfClass(classId: string): string {
  return classKey(splitClassId(classId).name);
}

const hasRole = (roles: readonly string[], name: RegExp): boolean =>
  roles.some((role) => name.test(nameOfClass(role)));

export function findMetadata(texts: readonly RawText[]): string | undefined {
  return texts.find(({ text, roles }) => roles.includes(OWN_CLASSES.metadata) && isMetadata(text))?.text;
}

export function interpretApproval(raw: RawApproval, context: ReadContext): FileApproval {
  const { id, place, assignments } = raw;
  const { status, statusText } = statusOf(raw, context);
  // A partner's class counts as a concession if its name suggests one. Mistaking a concession for a plain approval
  // would be the worse error.
  const isConcessionClass = (classId: string): boolean =>
    context.classes.isA(classId, 'Concession') ||
    /concession|waiver|deviation|variance|permit/.test(nameOfClass(classId));
  const concessionAssignments = assignments.filter(({ roles }) => roles.some(isConcessionClass));
  const restrictionAssignments = assignments.filter(
    (one) =>
      one.roles.includes(OWN_CLASSES.restriction) ||
      (concessionAssignments.length > 0 && !concessionAssignments.includes(one)),
  );
  const classes =
    concessionAssignments.length > 0
      ? concessionAssignments.flatMap(({ roles }) => roles)
      : raw.classes.filter(isConcessionClass);
  const limited = raw.conditions.length + raw.limits.length > 0;
  if (limited && classes.length === 0)
    context.warn({
      code: 'conditional_approval',
      message: `${place.ref} has conditions or an effectivity, so it is read as a concession`,
      ...place,
    });
  const isConcession = limited || classes.length > 0;

  const texts = (name: RegExp): LocalText[] =>
    raw.texts.filter(({ roles }) => hasRole(roles, name)).map(({ text, language }) => ({ text, language }));
  const dateOf = (name: RegExp): Time | null =>
    latest(raw.dates.filter(({ roles }) => hasRole(roles, name)).map(({ time }) => time));
  const justifications = (wanted: boolean): Terms['justifications'] =>
    raw.justifications
      .filter(({ roles }) => wanted === (isConcession && !roles.includes(OWN_CLASSES.reason)))
      .map(({ text, language, evidence }) => ({ text, language, evidence }));
  const validDate = dateOf(/valid/);
  return {
    id,
    kind: isConcession ? 'concession' : 'approval',
    metadata: findMetadata(raw.texts),
    purpose:
      raw.purpose ??
      texts(/^approval_purpose$/)[0]?.text ??
      raw.classes.find((one) => context.classes.lineOf(one).slice(1).includes('Approval_purpose')) ??
      null,
    items: itemsIn(
      assignments.filter((one) => !restrictionAssignments.includes(one)),
      raw,
      context,
    ),
    approvers: raw.approvers.map(({ party, role, signedAt }) => ({
      party,
      role,
      signature:
        signedAt === undefined ? null : { decision: decisionImpliedBy(status), signedAt, channel: 'file' },
    })),
    dueAt: dateOf(/planned/),
    record: {
      identifiers: raw.identifiers,
      names: texts(/(^|_)name$/),
      descriptions: raw.texts
        .filter(
          ({ roles }) =>
            !roles.includes(OWN_CLASSES.metadata) && !hasRole(roles, /(^|_)name$|^approval_purpose$/),
        )
        .map(({ text, language }) => ({ text, language })),
      classifications: raw.classes.filter(
        (one) => !(classes.includes(one) || classKey(one) === 'concession'),
      ),
      reasons: [
        ...justifications(false),
        ...(isConcession
          ? []
          : raw.documents.map(({ roles, ...document }) => ({
              text: roles[0] ?? '',
              language: null,
              evidence: [{ kind: 'document', document } as const],
            }))),
      ],
      validDate: validDate && `${new Date(validDate).toISOString().slice(0, 19)}Z`,
    },
    concession: isConcession
      ? {
          class: classes.find((one) => classKey(one) !== 'concession') ?? 'Concession',
          justifications: justifications(true),
          ...concessionTermsOf(raw),
          restrictedItems: itemsIn(restrictionAssignments, raw, context),
        }
      : undefined,
    stated: {
      status,
      statusAt: dateOf(/actual/),
      source: { ...place, ...(statusText !== undefined && { statusText }) },
    },
  };
}

/**
 * Returns the status given by the latest state, which the approval's own status attribute must agree with. If they
 * disagree, or undated states conflict, the status is `not_yet_approved`.
 */
function statusOf(raw: RawApproval, { classes, warn }: ReadContext): { status: Status; statusText?: string } {
  const states = raw.states.filter(({ predicted }) => !predicted);
  if (states.length < raw.states.length)
    warn({
      code: 'not_read',
      message: `${raw.place.ref} has a predicted state, which is not taken for its status`,
      ...raw.place,
    });
  const last = states.every(({ at }) => at !== null) ? latest(states.map(({ at }) => at)) : null;
  const current = states.filter(({ at }) => last === null || at === last).map(({ name }) => name);
  const names = [...new Set(raw.status?.trim() ? [raw.status, ...current] : current)];
  const statuses = new Set(
    names.map((name) => [...classes.lineOf(name), splitClassId(name).name].map(statusNamed).find(Boolean)),
  );
  const [status] = statuses;
  return statuses.size === 1 && status
    ? { status }
    : { status: 'not_yet_approved', statusText: names.join(', ') };
}

function itemsIn(
  assignments: RawApproval['assignments'],
  { place }: RawApproval,
  { limits }: ReadContext,
): Item[] {
  const items = new Map(
    assignments.flatMap((assignment) => assignment.items).map((item) => [itemKey(item), item]),
  );
  if (items.size > limits.cycleItems)
    throw limitError(limits, 'cycleItems', `${place.ref} has too many items`, place);
  return [...items.values()];
}

function concessionTermsOf({
  limits,
  conditions,
  documents,
}: RawApproval): Omit<Terms, 'class' | 'justifications' | 'restrictedItems'> {
  const [effectivity = null, ...morePeriods] = limits.flatMap((limit) =>
    'period' in limit ? [limit.period] : [],
  );
  const others = [
    ...limits.flatMap((limit) => ('other' in limit ? [limit.other] : [])),
    ...morePeriods.map(({ from, to }) => `Also effective from ${from}${to ? ` to ${to}` : ''}`),
  ];
  return {
    documents: documents.map(({ roles, ...document }) => ({
      ...document,
      role: roles[0] ?? 'Documented_concession',
    })),
    effectivity,
    serials: limits.flatMap((limit) => ('serial' in limit ? [limit.serial] : [])),
    lots: limits.flatMap((limit) => ('lot' in limit ? [limit.lot] : [])),
    quantity: null,
    conditions: [...conditions, ...others].map((text) => ({ text })),
  };
}
