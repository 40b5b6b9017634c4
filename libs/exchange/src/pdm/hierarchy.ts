import { isDeepStrictEqual } from 'node:util';
import {
  DECISIONS,
  describeCondition,
  EMPTY_METADATA,
  isConcessionName,
  isDoubtfulStatus,
  isPositive,
  itemKey,
  PLAIN_TERMS,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type Decision,
  type Status,
} from '#domain';
import type { Warn, Warning } from '#part21';

const STATUS_OF: Record<Decision, Status> = {
  approve: 'approved',
  approve_with_concession: 'approved_with_concession',
  reject: 'rejected',
};

/**
 * Converts a cycle to hierarchy form: each approver gets a child approval whose status is their decision. `signOffOf`
 * maps each child's id to its parent's.
 */
export function asHierarchy(cycle: CycleDraft): { cycle: CycleDraft; signOffOf: Map<string, string> } {
  const signOffOf = new Map<string, string>();
  const approvals = cycle.approvals.flatMap((approval) => [
    { ...approval, approvers: [] },
    ...(approval.approvers ?? []).map((approver, at): ApprovalDraft => {
      // The newline prevents a collision, since no real id contains a control character.
      const id = `${approval.id}\n${at}`;
      signOffOf.set(id, approval.id);
      const { signature } = approver;
      const stated = {
        status: signature ? STATUS_OF[signature.decision] : 'not_yet_approved',
        statusAt: signature?.signedAt ?? null,
        source: { ref: id },
      } as const;
      return { ...approval, id, dueAt: null, approvers: [approver], stated };
    }),
  ]);
  const decompositions = [...signOffOf].map(([related, relating]) => ({
    type: 'decomposition',
    relating,
    related,
  }));
  return {
    cycle: { ...cycle, approvals, relationships: [...cycle.relationships, ...decompositions] },
    signOffOf,
  };
}

/** True if a child approval has its parent's purpose and items, and no other terms. Only then does its signature count for the parent. */
export function matchesParent(child: ApprovalDraft, parent: ApprovalDraft, warn: Warn): boolean {
  if (
    (child.purpose ?? '') === (parent.purpose ?? '') &&
    haveSameItems(child, parent) &&
    addsNoTerms(child, parent)
  )
    return true;
  warn(
    signatureLeftOut(
      child,
      `has another purpose, other items or other terms than ${parent.stated?.source.ref}, its whole`,
    ),
  );
  return false;
}

/** True if the child has no class, document or limit that its parent lacks. */
function addsNoTerms(child: ApprovalDraft, parent: ApprovalDraft): boolean {
  // Limits are conditions on a concession, and descriptions on a rejected approval.
  const termsOf = ({ concession = PLAIN_TERMS, record = EMPTY_METADATA }: ApprovalDraft): string[] => {
    const { conditions, ...terms } = concession;
    const { descriptions, ...rest } = record;
    return [
      ...conditions.map(describeCondition),
      ...descriptions.map(({ text }) => text),
      ...(isDeepStrictEqual({ ...terms, conditions: [] }, PLAIN_TERMS) ? [] : [JSON.stringify(terms)]),
      ...(isDeepStrictEqual({ ...rest, descriptions: [] }, EMPTY_METADATA) ? [] : [JSON.stringify(rest)]),
    ];
  };
  const known = termsOf(parent);
  const hasOwnKind =
    child.kind === 'concession' &&
    parent.kind !== 'concession' &&
    known.length === 0 &&
    !child.approvers?.some(({ role }) => isConcessionName(role));
  return !hasOwnKind && termsOf(child).every((term) => known.includes(term));
}

function haveSameItems({ items: one = [] }: ApprovalDraft, { items: other = [] }: ApprovalDraft): boolean {
  if (one === other) return true;
  if (one.length !== other.length) return false;
  const keys = new Set(one.map(itemKey));
  return other.every((item) => keys.has(itemKey(item)));
}

/**
 * Returns the approvers of a child approval in hierarchy form. A partner may sign by setting the child's status,
 * without adding a sign-off date.
 */
function approversOfChild(child: ApprovalDraft, warn: Warn): readonly ApproverDraft[] {
  const { approvers = [], stated } = child;
  if (!stated) return approvers;
  const { statusText } = stated.source;
  // An unknown status may mean a rejection, so a sign-off date next to it is not taken as an approval.
  if (statusText !== undefined || stated.status === 'withdrawn') {
    warn(signatureLeftOut(child, `has the status '${statusText ?? stated.status}'`));
    return approvers.map(({ party, role }) => ({ party, role, childStatus: statusText ?? stated.status }));
  }
  const decision = DECISIONS.find((one) => STATUS_OF[one] === stated.status);
  return approvers.map((approver) =>
    approver.signature || !decision
      ? approver
      : {
          ...approver,
          childStatus: stated.status,
          signature: { decision, signedAt: stated.statusAt, channel: 'file' },
        },
  );
}

/** Adds the approvers of its child approvals to a parent. It is not positive over a child that is withdrawn or may be a refusal. */
export function withChildren(
  parent: ApprovalDraft,
  children: readonly ApprovalDraft[],
  warn: Warn,
): ApprovalDraft {
  const { stated, approvers = [] } = parent;
  const doubted = children.some(
    (child) => child.stated?.status === 'withdrawn' || isDoubtfulStatus(child.stated?.source.statusText),
  );
  return {
    ...parent,
    approvers: [...approvers, ...children.flatMap((child) => approversOfChild(child, warn))],
    stated:
      stated && doubted && isPositive(stated.status) ? { ...stated, status: 'not_yet_approved' } : stated,
  };
}

function signatureLeftOut({ stated }: ApprovalDraft, why: string): Warning {
  const { ref, line } = stated?.source ?? {};
  return {
    code: 'signature_left_out',
    message: `${ref} ${why}, so no signature is taken from it`,
    ref,
    line,
  };
}
