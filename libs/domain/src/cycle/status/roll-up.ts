import type { Time } from '../../time.js';
import type { Approval, Cycle } from '../cycle.js';
import { combine, isDecided, type Status } from './status.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';

export function quorumOf(approval: Approval): number {
  return approval.quorum ?? approval.approvers.length;
}

/** The status that an approval's own signatures give it. It is `rejected` once the quorum can no longer be reached. */
export function verdictOf(approval: Approval): Status {
  if (approval.rejectionStands) return 'rejected';
  const count = { approve: 0, approve_with_concession: 0, reject: 0, unsigned: 0 };
  for (const { signature } of approval.approvers) count[signature?.decision ?? 'unsigned']++;
  const quorum = quorumOf(approval);
  if (count.reject > approval.approvers.length - quorum) return 'rejected';
  if (quorum === 0 || count.approve + count.approve_with_concession < quorum) return 'not_yet_approved';
  return count.approve_with_concession > 0 ? 'approved_with_concession' : 'approved';
}

/** The status that an approval's signatures and children give it. */
export function derivedStatus(approvals: readonly Approval[], node: ApprovalNode): Status {
  const approval = approvalAt(approvals, node);
  const statuses = node.children.map((child) => approvalAt(approvals, child).effectiveStatus);
  if (approval.approvers.length > 0 || approval.rejectionStands) statuses.push(verdictOf(approval));
  return combine(statuses);
}

/** The decided approvals that have precedence over this one. If there are any, it is overruled. */
export function overrulingApprovals(approvals: readonly Approval[], node: ApprovalNode): Approval[] {
  return decidedOverrulers({ approvals }, node).map((other) => approvalAt(approvals, other));
}

export function decidedOverrulers(
  { approvals }: Pick<Cycle, 'approvals'>,
  { overruledBy }: ApprovalNode,
): ApprovalNode[] {
  return overruledBy.filter((node) => isDecided(approvalAt(approvals, node).effectiveStatus));
}

/**
 * Computes every status and effective status, children first.
 *
 * A status from a file is kept until a command touches that approval or a descendant, or changes the
 * effective status of a child. `touched` lists the approvals that the command touched, and is null for a new
 * cycle.
 */
export function rollUp(cycle: Cycle, touched: readonly string[] | null, now: Time | null): Cycle {
  const approvals = [...cycle.approvals];
  const affected = new Set(touched);
  for (const node of structureOf(cycle).bottomUp) {
    const approval = approvalAt(approvals, node);
    const statusFromFile = approval.statusFromFile && !affected.has(node.id);
    const status =
      statusFromFile || approval.status === 'withdrawn' ? approval.status : derivedStatus(approvals, node);
    const overrulers = overrulingApprovals(approvals, node);
    const effectiveStatus =
      overrulers.length > 0 ? combine(overrulers.map((other) => other.effectiveStatus)) : status;
    const effectChanged = effectiveStatus !== approval.effectiveStatus;
    if (affected.has(node.id) || (effectChanged && touched !== null))
      for (const { id } of node.parents) affected.add(id);
    if (status === approval.status && !effectChanged && statusFromFile === approval.statusFromFile) continue;
    const statusAt = status === approval.status ? approval.statusAt : now;
    approvals[node.index] = { ...approval, status, effectiveStatus, statusAt, statusFromFile };
  }
  return { ...cycle, approvals };
}
