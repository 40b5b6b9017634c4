import {
  decisionImpliedBy,
  EMPTY_METADATA,
  latest,
  splitClassId,
  statusNamed,
  type Identifier,
  type LocalText,
  type Party,
  type Status,
  type Time,
} from '#domain';
import { isMetadata } from '../embedded-metadata/metadata.js';
import type { FileApproval, ReadContext } from '../read-context.js';
import { statusDateIn } from '../terms/dates.js';
import type { RawTerms } from '../terms/raw-terms.js';
import { hasRole } from '../terms/roles.js';
import { withTerms } from '../terms/with-terms.js';
import { CONDITION_WITHOUT_TEXT, OWN_CLASSES } from './vocabulary.js';

export interface RawText extends LocalText {
  readonly roles: readonly string[];
}

/** An AP239 approval as read from Part 21 or XML, before its classes are interpreted. */
export interface RawApproval extends RawTerms {
  readonly id: string;
  readonly purpose: string | null;
  /** The text of the approval's own status attribute, if it has one. */
  readonly status: string | null;
  readonly states: readonly {
    readonly name: string;
    readonly at: Time | null;
    readonly predicted: boolean;
  }[];
  /** `signedAt` is undefined if the approver has not signed, and null if the date is invalid. */
  readonly approvers: readonly {
    readonly party: Party;
    readonly role: string | null;
    readonly signedAt: Time | null | undefined;
  }[];
  readonly identifiers: readonly Identifier[];
  readonly texts: readonly RawText[];
}

export function findMetadata(texts: readonly RawText[]): string | undefined {
  return texts.find(({ text, roles }) => roles.includes(OWN_CLASSES.metadata) && isMetadata(text))?.text;
}

const NAME_ROLE = /(^|_)name$/;
const PURPOSE_ROLE = /^approval_purpose$/;
const CONDITION_ROLE = /condition|restriction|limitation/;

export function interpretApproval(raw: RawApproval, context: ReadContext): FileApproval {
  const { status, statusText } = statusOf(raw, context);
  const texts = (wanted: (roles: readonly string[]) => boolean): LocalText[] =>
    raw.texts.filter(({ roles }) => wanted(roles)).map(({ text, language }) => ({ text, language }));
  const isDescription = (roles: readonly string[]): boolean =>
    !roles.includes(OWN_CLASSES.metadata) &&
    ![NAME_ROLE, PURPOSE_ROLE, CONDITION_ROLE].some((name) => hasRole(roles, name));
  const approval: FileApproval = {
    id: raw.id,
    metadata: findMetadata(raw.texts),
    purpose:
      raw.purpose ??
      texts((roles) => hasRole(roles, PURPOSE_ROLE))[0]?.text ??
      raw.classes.find((one) => context.classes.lineOf(one).slice(1).includes('Approval_purpose')) ??
      null,
    approvers: raw.approvers.map(({ party, role, signedAt }) => ({
      party,
      role,
      signature:
        signedAt === undefined ? null : { decision: decisionImpliedBy(status), signedAt, channel: 'file' },
    })),
    dueAt: latest(raw.dates.filter(({ roles }) => hasRole(roles, /planned/)).map(({ time }) => time)),
    record: {
      ...EMPTY_METADATA,
      identifiers: raw.identifiers,
      names: texts((roles) => hasRole(roles, NAME_ROLE)),
      descriptions: texts(isDescription),
    },
    stated: {
      status,
      statusAt: statusDateIn(raw.dates),
      source: { ...raw.place, ...(statusText !== undefined && { statusText }) },
    },
  };
  const described = texts((roles) => hasRole(roles, CONDITION_ROLE));
  const conditions = [
    ...raw.conditions,
    ...described.map(({ text }) => ({ text: text || CONDITION_WITHOUT_TEXT })),
  ];
  return withTerms(approval, { ...raw, conditions }, context);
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
