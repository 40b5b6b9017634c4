import type { Time } from '../../time.js';
import type { Approval, ApprovalRef, Cycle, FindCycle } from '../cycle.js';
import { decidedOverrulers } from '../status/roll-up.js';
import { isPositive } from '../status/status.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, sourcesOf, type ApprovalNode } from '../structure/structure.js';

/** A concession that a signature cites. */
export interface CitedConcession {
  readonly ref: ApprovalRef;
  /** When the signature was made. Null unless it came over HTTP, where the time is from Countersign's own clock. */
  readonly signedAt: Time | null;
}

/** The nodes in `starts` that are not withdrawn, and every node that `next` leads to from them. */
function walkFrom(
  cycle: Cycle,
  starts: readonly ApprovalNode[],
  next: (node: ApprovalNode) => readonly ApprovalNode[],
): ApprovalNode[] {
  return [
    ...reachable(
      starts.filter((node) => approvalAt(cycle.approvals, node).status !== 'withdrawn'),
      next,
    ),
  ];
}

/**
 * The concessions cited by the signatures on these approvals, on their descendants, and on the approvals that
 * overrule them.
 */
export function citedConcessions(cycle: Cycle, starts: readonly ApprovalNode[]): CitedConcession[] {
  return walkFrom(cycle, starts, sourcesOf)
    .map((node) => approvalAt(cycle.approvals, node))
    .filter(
      ({ status, effectiveStatus }) => status === 'approved_with_concession' && effectiveStatus === status,
    )
    .flatMap(({ approvers }) => approvers)
    .flatMap(({ signature }) =>
      signature?.concession
        ? [{ ref: signature.concession, signedAt: signature.channel === 'http' ? signature.signedAt : null }]
        : [],
    );
}

/**
 * The granted concessions among these approvals, their descendants and their overrulers. A concession that overrules another
 * concession replaces it.
 */
export function nestedConcessions(cycle: Cycle, starts: readonly ApprovalNode[]): ApprovalRef[] {
  const at = (node: ApprovalNode): Approval => approvalAt(cycle.approvals, node);
  const replaced = (node: ApprovalNode): boolean =>
    !!at(node).concession && decidedOverrulers(cycle, node).some((one) => at(one).concession);
  const counts = (node: ApprovalNode): boolean => at(node).status !== 'withdrawn' && !replaced(node);
  return walkFrom(cycle, starts, (node) => [
    ...(counts(node) ? node.children : []),
    ...decidedOverrulers(cycle, node),
  ])
    .filter(counts)
    .map(at)
    .filter((one) => one.concession && isPositive(one.effectiveStatus))
    .map(({ id }) => ({ cycleId: cycle.id, approvalId: id }));
}

/** The ids of the cycles that hold the concessions cited by any signature in `cycles`. */
export function dependencyIds(cycles: readonly Cycle[]): string[] {
  const approvers = cycles.flatMap(({ approvals }) => approvals.flatMap((approval) => approval.approvers));
  return [...new Set(approvers.flatMap(({ signature }) => signature?.concession?.cycleId ?? []))];
}

/** The cycle, and every cycle that it depends on through cited concessions, directly or indirectly. */
export function withDependencies(cycle: Cycle, find: FindCycle): Cycle[] {
  const cycles = new Map([[cycle.id, cycle]]);
  for (const one of cycles.values())
    for (const id of dependencyIds([one])) {
      const other = cycles.has(id) ? undefined : find(id);
      if (other) cycles.set(id, other);
    }
  return [...cycles.values()];
}
