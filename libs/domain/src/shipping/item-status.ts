import { includesItem, itemLabel, type ItemRef } from '../item.js';
import { approvalLabel, type Approval, type Cycle } from '../cycle/cycle.js';
import { reachable } from '../cycle/structure/graph.js';
import { blockingReasons, type Reason } from '../cycle/status/blocking-reasons.js';
import { decidedOverrulers } from '../cycle/status/roll-up.js';
import { combineTopLevel, isPositive, type Status } from '../cycle/status/status.js';
import { approvalAt, topLevelApprovals, structureOf } from '../cycle/structure/structure.js';

export interface ItemStatus {
  readonly status: Status;
  readonly reasons: readonly Reason[];
}

/** An approval that counts towards an item's status. */
export interface ApprovalInCycle {
  readonly cycle: Cycle;
  readonly approval: Approval;
}

/** True if a CAD exporter wrote every approver of the approval, and no one has signed it in Countersign. */
export function isPlaceholderApproval({ approvers }: Approval): boolean {
  return (
    approvers.length > 0 &&
    approvers.every(
      ({ party, signature }) => party.placeholder && (!signature || signature.channel === 'file'),
    )
  );
}

/**
 * The top-level approvals that name the item, excluding concessions. In a cycle with a loop every approval
 * counts, since none is clearly on top.
 */
export function approvalsOfItem(cycles: readonly Cycle[], item: ItemRef): ApprovalInCycle[] {
  return cycles.flatMap((cycle) =>
    (structureOf(cycle).loop ? cycle.approvals : topLevelApprovals(cycle))
      .filter((approval) => approval.kind === 'approval' && includesItem(approval.items, item))
      .map((approval) => ({ cycle, approval })),
  );
}

/**
 * The combined status of an item's approvals across cycles. A placeholder approval can hold an item back, but
 * never release it.
 */
export function approvalStatusOf(cycles: readonly Cycle[], item: ItemRef): ItemStatus {
  const all = approvalsOfItem(cycles, item);
  if (all.length === 0) {
    const message = `no approval names ${itemLabel(item)}`;
    return { status: 'not_yet_approved', reasons: [{ code: 'no_approval', message }] };
  }
  const counted = all.filter((one) => !restsOnlyOnPlaceholders(one));
  if (counted.length === 0) return { status: 'not_yet_approved', reasons: all.map(placeholderReason) };
  const status = combineTopLevel(counted.map(countedStatus));
  if (isPositive(status)) {
    const reasons = counted.flatMap(overrulingPlaceholders).map(placeholderReason);
    return { status: reasons.length > 0 ? 'not_yet_approved' : status, reasons };
  }
  const reasons = [...new Set(counted.map(({ cycle }) => cycle))].flatMap((cycle) => {
    const own = counted
      .filter((one) => one.cycle === cycle && (status === 'withdrawn' || one.approval.status !== 'withdrawn'))
      .map(({ approval }) => approval);
    return own.length > 0 ? blockingReasons(cycle, own) : [];
  });
  return { status, reasons };
}

/**
 * The placeholder approvals without which this approval would not be positive: they are the only overrulers
 * of the approval, or of a descendant, whose own status is not positive.
 */
function overrulingPlaceholders({ cycle, approval }: ApprovalInCycle): ApprovalInCycle[] {
  const top = approval.status === 'withdrawn' ? undefined : structureOf(cycle).byId.get(approval.id);
  const found: ApprovalInCycle[] = [];
  reachable(top ? [top] : [], (node) => {
    const deciding = decidedOverrulers(cycle, node);
    const overrulers = deciding.map((one) => ({ cycle, approval: approvalAt(cycle.approvals, one) }));
    if (!overrulers.every(restsOnlyOnPlaceholders)) return deciding;
    if (isPositive(approvalAt(cycle.approvals, node).status)) return node.children;
    found.push(...overrulers);
    return [];
  });
  return found;
}

/**
 * True if the approval is positive only because of placeholder approvals. A recompute from their signatures
 * does not change that.
 */
function restsOnlyOnPlaceholders({ cycle, approval }: ApprovalInCycle): boolean {
  if (!isPositive(approval.status) || !isPositive(approval.effectiveStatus)) return false;
  if (approval.statusFromFile && isPlaceholderApproval(approval)) return true;
  const top = structureOf(cycle).byId.get(approval.id);
  const sources = reachable(top ? [top] : [], (node) => [
    ...node.children,
    ...decidedOverrulers(cycle, node),
  ]);
  const withApprovers = [...sources]
    .map((node) => approvalAt(cycle.approvals, node))
    .filter(({ approvers }) => approvers.length > 0);
  return withApprovers.length > 0 && withApprovers.every(isPlaceholderApproval);
}

function placeholderReason({ cycle, approval }: ApprovalInCycle): Reason {
  return {
    code: 'placeholder_approver',
    message: `${approvalLabel(approval)} says 'approved', but it is a CAD exporter's boilerplate, which no one signed`,
    cycleId: cycle.id,
    approvalId: approval.id,
  };
}

function countedStatus({ cycle, approval }: ApprovalInCycle): Pick<Approval, 'status' | 'effectiveStatus'> {
  const positiveInLoop = structureOf(cycle).loop !== null && isPositive(approval.effectiveStatus);
  return positiveInLoop ? { status: approval.status, effectiveStatus: 'not_yet_approved' } : approval;
}
