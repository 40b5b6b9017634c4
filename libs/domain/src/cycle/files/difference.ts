import { itemLabel } from '../../item.js';
import { listed } from '../../refusal.js';
import type { Time } from '../../time.js';
import type { SignOff } from '../commands.js';
import { approvalIn, approvalLabel, type Approval, type Cycle } from '../cycle.js';
import { decide, type DecisionContext } from '../decide.js';
import type { Decision } from '../status/status.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';
import { objectionsIn } from './objections.js';
import { attachmentsOf, contentOf, scopesIn, type Returned, type ReturnedApproval } from './returned.js';

/** A signature that is in a returned file but not in the cycle. `refusal` is null if the rules would accept it. */
export interface NewSignOff {
  readonly approvalId: string;
  readonly approver: string;
  readonly name: string;
  readonly decision: Decision;
  readonly signedAt: Time | null;
  readonly refusal: { readonly code: string; readonly message: string } | null;
}

export interface Difference {
  readonly cycleId: string;
  /** The new signatures, ordered so that the rules accept as many as possible. */
  readonly signOffs: readonly NewSignOff[];
  /** Descriptions of all other differences. They never change the cycle. */
  readonly others: readonly string[];
}

/**
 * Compares a cycle with a file that a partner returned, and does a dry run of the file's new signatures. `isOurs` is
 * true for a party that a user signs for here.
 */
export function differenceOf(
  cycle: Cycle,
  returned: Returned,
  context: DecisionContext,
  isOurs: (party: string) => boolean = () => true,
): Difference & { commands: SignOff[] } {
  const others: string[] = [];
  let waiting = matchingApprovals(cycle, returned, others).flatMap(([approval, draft]) =>
    newSignOffsIn(draft, approval, isOurs, others),
  );
  const tried: { command: SignOff; name: string; refusal: NewSignOff['refusal'] }[] = [];
  let state = cycle;
  for (let progress = true; progress;) {
    const before = waiting.length;
    waiting = waiting.filter((one) => {
      const outcome = decide(state, one.command, context);
      if (!outcome.accepted) return true;
      state = outcome.cycle;
      tried.push({ ...one, refusal: null });
      return false;
    });
    progress = waiting.length < before;
  }
  for (const one of waiting) {
    const outcome = decide(state, one.command, context);
    tried.push({
      ...one,
      refusal: outcome.accepted ? null : { code: outcome.refusal.code, message: outcome.refusal.message },
    });
  }
  for (const draft of returned.approvals) {
    const approval = approvalIn(state, draft.id);
    const stated = draft.status;
    if (approval && stated !== approval.status && stated !== 'not_yet_approved')
      others.push(
        `${approvalLabel(approval)} is ${stated} in the file, and ${approval.status} by the signatures here`,
      );
  }
  for (const { approvalId, text, items } of objectionsIn(state, returned)) {
    const approval = approvalIn(cycle, approvalId);
    if (items.length > 0)
      others.push(
        `${approval ? approvalLabel(approval) : `'${approvalId}'`} ${text} in the file. No signature records that, so importing the file puts ${listed(items.map(itemLabel))} on hold`,
      );
  }
  const signOffs = tried.map(({ command: { approvalId, parties, decision, signedAt }, name, refusal }) => ({
    approvalId,
    approver: parties[0] ?? '',
    name,
    decision,
    signedAt: signedAt ?? null,
    refusal,
  }));
  return { cycleId: cycle.id, signOffs, others, commands: tried.map(({ command }) => command) };
}

/**
 * Pairs each approval with its copy in the file, if the copy's signatures can count. Adds a message to
 * `others` for the rest.
 */
function matchingApprovals(
  cycle: Cycle,
  returned: Returned,
  others: string[],
): [Approval, ReturnedApproval][] {
  const { nodes, byId } = structureOf(cycle);
  const scopeOf = scopesIn(cycle, (approval) => approval.concession?.terms);
  const drafts = new Map(returned.approvals.map((draft) => [draft.id, draft]));
  const hasScopes = returned.approvals.every(({ scope }) => scope !== undefined);
  const differs = (node: ApprovalNode): boolean => {
    const [approval, draft] = [approvalAt(cycle.approvals, node), drafts.get(node.id)];
    // With scopes, a parent that is missing from the file matters only if it changes the scope of a child.
    if (!draft) return !hasScopes;
    const attachments = new Set(attachmentsOf(approval.record, approval.concession?.terms));
    return (
      (draft.attachments ?? []).some((one) => !attachments.has(one)) ||
      (draft.failedConditions ?? []).length > 0 ||
      draft.content !== contentOf(approval, approval.concession?.terms) ||
      (hasScopes && draft.scope !== scopeOf(node))
    );
  };
  const changed = new Set(nodes.filter(differs));
  const affected = reachable(changed, ({ children, overruledBy }) => [...children, ...overruledBy]);
  return returned.approvals.flatMap((draft): [Approval, ReturnedApproval][] => {
    const node = byId.get(draft.id);
    if (!node) {
      others.push(`the file has an approval '${draft.id}' that the cycle has not`);
      return [];
    }
    const approval = approvalAt(cycle.approvals, node);
    const reason = whyNotCounted(draft, changed.has(node), affected.has(node));
    if (reason) others.push(`${approvalLabel(approval)} ${reason}`);
    return reason ? [] : [[approval, draft]];
  });
}

function whyNotCounted(
  { status, statusText, signatures }: ReturnedApproval,
  changed: boolean,
  affected: boolean,
): string | undefined {
  if (changed)
    return 'has another purpose, items or terms in the file, so its signatures there are for something else';
  if (signatures.length === 0 && statusText === undefined) return undefined;
  if (affected)
    return 'belongs to an approval that differs in the file, so its signatures there are for something else';
  const statedStatus = statusText ?? (status === 'withdrawn' ? status : undefined);
  return statedStatus === undefined
    ? undefined
    : `has the status '${statedStatus}' in the file, so its sign-off dates there are not taken for decisions`;
}

function newSignOffsIn(
  draft: ReturnedApproval,
  approval: Approval,
  isOurs: (party: string) => boolean,
  others: string[],
): { command: SignOff; name: string }[] {
  const label = approvalLabel(approval);
  const { round } = draft;
  const signed = draft.signatures.flatMap(({ party, name, statusOnly, ...signature }) => {
    const existing =
      round === approval.round
        ? approval.approvers.find((approver) => approver.party.id === party)?.signature
        : null;
    if (existing && existing.decision !== signature.decision)
      others.push(
        `${name} has decided '${existing.decision}' on ${label} here, and '${signature.decision}' in the file`,
      );
    if (!existing && statusOnly && isOurs(party)) {
      others.push(
        `${name} has no sign-off date on ${label} in the file, and a status alone signs for no user`,
      );
      return [];
    }
    const command: SignOff = {
      type: 'sign-off',
      approvalId: approval.id,
      parties: [party],
      relayed: true,
      ...signature,
      round,
    };
    return existing ? [] : [{ command, name }];
  });
  // Rejections go first. Otherwise approving signatures could reach the quorum and close the approval before them.
  return signed.sort(
    (one, other) => Number(other.command.decision === 'reject') - Number(one.command.decision === 'reject'),
  );
}
