import type { Time } from '../../time.js';
import type { Approval, Cycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { structureOf, type ApprovalNode } from '../structure/structure.js';

/**
 * The ids of the approvals that start a new round on a reopen: the named approvals and their descendants; the
 * parents of any reopened approval, without their other children; and the successors of any reopened
 * approval, with their descendants.
 */
function approvalsToReopen(cycle: Cycle, approvalIds: readonly string[]): string[] {
  const { byId } = structureOf(cycle);
  const starts = approvalIds.flatMap((id) => byId.get(id) ?? []);
  const withDescendants = new Set<ApprovalNode>();
  const descendantsOf = (node: ApprovalNode): ApprovalNode[] => {
    const added = reachable(withDescendants.has(node) ? [] : [node], ({ children }) =>
      children.filter((child) => !withDescendants.has(child)),
    );
    for (const one of added) withDescendants.add(one);
    return [...added];
  };
  const reopened = reachable(starts.flatMap(descendantsOf), (node) => [
    ...node.parents,
    ...node.successors.flatMap(descendantsOf),
  ]);
  return [...reopened].map(({ id }) => id);
}

/**
 * Starts a new round of an approval and of the approvals that depend on it. Only the approval that
 * `approvalId` names stops being withdrawn.
 */
export function reopen(
  cycle: Cycle,
  approvalId: string,
  now: Time,
  alongWith: readonly string[] = [],
): { cycle: Cycle; touched: string[] } {
  const touched = approvalsToReopen(cycle, [approvalId, ...alongWith]);
  const ids = new Set(touched);
  const approvals = cycle.approvals.map((approval) => {
    if (!ids.has(approval.id)) return approval;
    const restored = approval.id === approvalId && approval.status === 'withdrawn';
    return newRound(restored ? { ...approval, status: 'not_yet_approved', statusAt: now } : approval);
  });
  return { cycle: { ...cycle, approvals }, touched };
}

function newRound({ rejectionStands, ...approval }: Approval): Approval {
  const approvers = approval.approvers.map((approver) => ({ ...approver, signature: null, turn: null }));
  return { ...approval, round: approval.round + 1, approvers };
}
