import type { Time } from '../../time.js';
import { actsAsQuality, type Actor, type Command } from '../commands.js';
import type { Approval, Cycle, Rejection } from '../cycle.js';
import { shownRejections, unsettledRejections, withdrawnRejections } from '../status/rejections.js';
import { derivedStatus } from '../status/roll-up.js';
import { isDecided, isPositive } from '../status/status.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';

/** The most earlier rejections that one approval keeps. The oldest stay, since any one of them is enough to hold an item. */
const MAX_EARLIER_REJECTIONS = 100;

/**
 * Keeps what a command would otherwise erase from a cycle: rejections, and the fact that an approval was once
 * decided. Without this, a requester could undo a "no" by reopening the approval and then withdrawing it.
 */
export function carryOver(before: Cycle, after: Cycle, command: Command, actor: Actor, now: Time): Cycle {
  const { nodes } = structureOf(after);
  const approvals = nodes.map((node) => {
    const [earlier, approval] = [before.approvals[node.index], approvalAt(after.approvals, node)];
    const earlierNode = earlier !== approval && earlier && structureOf(before).nodes[node.index];
    if (!earlier || !earlierNode) return approval;
    const isNewRound = approval.round > earlier.round;
    const { earlierRejections, needsAcceptance, ...rest } = approval;
    const lost =
      command.type === 'sign-off' && !earlier.statusFromFile
        ? []
        : lostRejections(before, earlierNode, after, node);
    const kept = [...(earlierRejections ?? []).filter((one) => !hasSignedAgain(approval, one)), ...lost]
      .map((one): Rejection =>
        bypasses(command, actor, approval.id, one) ? { ...one, isBypassed: true } : one,
      )
      .filter(({ isBypassed }) => isBypassed ?? !isPositive(approval.status));
    const isRequestersDoing =
      command.type !== 'sign-off' && !actsAsQuality(actor) && liftsFileStatus(before, earlierNode, approval);
    return {
      ...rest,
      ...(changesApprovers(command, approval.id) && {
        firstApprovers: earlier.firstApprovers ?? earlier.approvers.map(({ party }) => party.name),
      }),
      ...(isNewRound && { reopened: { at: now, wasDecided: wasDecided(earlier) } }),
      ...(kept.length > 0 && { earlierRejections: kept.slice(0, MAX_EARLIER_REJECTIONS) }),
      ...(((needsAcceptance && !isNewRound) || isRequestersDoing) && { needsAcceptance: true as const }),
    };
  });
  return withWithdrawnRejections({ ...after, approvals });
}

/** True if a requester takes the rejecter off the approval. A quality user may do that for good. */
function bypasses(command: Command, actor: Actor, approvalId: string, { party }: Rejection): boolean {
  if (command.type !== 'reassign' && command.type !== 'remove-approver') return false;
  return command.approvalId === approvalId && command.partyId === party?.id && !actsAsQuality(actor);
}

function changesApprovers(command: Command, id: string): boolean {
  if (command.type === 'extend') return command.approvers.some(({ approvalId }) => approvalId === id);
  return (command.type === 'reassign' || command.type === 'remove-approver') && command.approvalId === id;
}

function lostRejections(
  before: Cycle,
  earlierNode: ApprovalNode,
  after: Cycle,
  node: ApprovalNode,
): Rejection[] {
  const shown = shownRejections(before, earlierNode);
  if (shown.length === 0) return shown;
  const isReversed = unsettledRejections(before, earlierNode).length === 0;
  const isNewRound =
    approvalAt(after.approvals, node).round > approvalAt(before.approvals, earlierNode).round;
  // An appeal that the same command leaves in place may still be withdrawn, so only a new round forgets what it reversed.
  if (isReversed && isNewRound) return [];
  const stillShown = shownRejections(after, node);
  return shown.filter((one) => !stillShown.some(({ party }) => party?.id === one.party?.id));
}

function hasSignedAgain({ approvers, round }: Approval, rejection: Rejection): boolean {
  return (
    round > rejection.round &&
    approvers.some(({ party, signature }) => signature && party.id === rejection.party?.id)
  );
}

/** True if anyone has signed or a file has decided, in this round or an earlier one. Older cycles do not say, so any later round counts. */
function wasDecided({ status, approvers, round, reopened }: Approval): boolean {
  return (
    isDecided(status) ||
    approvers.some(({ signature }) => signature) ||
    (round > 1 && reopened?.wasDecided !== false)
  );
}

/** True if a file's approval is now positive by the rules, though its stated status or its signatures were not. */
function liftsFileStatus(before: Cycle, node: ApprovalNode, approval: Approval): boolean {
  if (!approval.source || approval.statusFromFile || !isPositive(approval.status)) return false;
  return (
    !isPositive(approvalAt(before.approvals, node).status) ||
    !isPositive(derivedStatus(before.approvals, node))
  );
}

/** A withdrawn top-level approval drops out of its cycle's status, but not if it was rejected. */
function withWithdrawnRejections(cycle: Cycle): Cycle {
  if (!isPositive(cycle.status) || withdrawnRejections(cycle).length === 0) return cycle;
  const someonesTurn = cycle.approvals.some(({ approvers }) => approvers.some(({ turn }) => turn));
  return { ...cycle, status: 'not_yet_approved', stalled: !someonesTurn };
}
