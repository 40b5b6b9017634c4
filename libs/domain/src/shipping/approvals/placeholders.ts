import type { Approval, Cycle } from '../../cycle/cycle.js';
import { decidedOverrulers } from '../../cycle/status/roll-up.js';
import { isPositive } from '../../cycle/status/status.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, type ApprovalNode } from '../../cycle/structure/structure.js';
import { groundOn, type Ground } from '../ground.js';

/** True if a CAD exporter wrote every approver of the approval, and no one has signed it in Countersign. */
export function isPlaceholderApproval({ approvers }: Approval): boolean {
  return (
    approvers.length > 0 &&
    approvers.every(
      ({ party, signature }) => party.placeholder && (!signature || signature.channel === 'file'),
    )
  );
}

/** True if the approval is positive only because of placeholder approvals, even after a recompute. */
export function restsOnlyOnPlaceholders(cycle: Cycle, node: ApprovalNode): boolean {
  const approval = approvalAt(cycle.approvals, node);
  if (cycle.importId === null || !isPositive(approval.status) || !isPositive(approval.effectiveStatus))
    return false;
  if (approval.statusFromFile && isPlaceholderApproval(approval)) return true;
  const asked = [...reachable([node], (one) => [...one.children, ...decidedOverrulers(cycle, one)])]
    .map((one) => approvalAt(cycle.approvals, one))
    .filter(({ approvers }) => approvers.length > 0);
  return asked.length > 0 && asked.every(isPlaceholderApproval);
}

export function placeholderGround(cycle: Cycle, node: ApprovalNode): Ground {
  return groundOn(
    cycle,
    node,
    'not_yet_approved',
    'placeholder_approver',
    "says 'approved', but it is a CAD exporter's boilerplate, which no one signed",
  );
}

/** A placeholder approval cannot make another approval positive by overruling it. */
export function overrulingPlaceholderGrounds(cycle: Cycle, node: ApprovalNode): Ground[] {
  const overrulers = decidedOverrulers(cycle, node);
  const decidesAlone =
    !isPositive(approvalAt(cycle.approvals, node).status) &&
    overrulers.every((one) => restsOnlyOnPlaceholders(cycle, one));
  return decidesAlone ? overrulers.map((one) => placeholderGround(cycle, one)) : [];
}
