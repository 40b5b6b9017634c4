import type { Cycle } from '../../cycle/cycle.js';
import { unsettledRejections } from '../../cycle/status/rejections.js';
import { isDecided } from '../../cycle/status/status.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, sourcesOf, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';

/** True if an overruler, or one of its children, has decided or rejected, now or in an earlier round. */
export function isUsedOverruler(cycle: Cycle, overruler: ApprovalNode): boolean {
  if (isDecided(approvalAt(cycle.approvals, overruler).effectiveStatus)) return true;
  return [...reachable([overruler], sourcesOf)].some((node) => {
    const { round, reopened } = approvalAt(cycle.approvals, node);
    return (round > 1 && reopened?.wasDecided !== false) || unsettledRejections(cycle, node).length > 0;
  });
}

/** The overrulers of an approval that take part in an answer. A veto that no one has used does not, and one that was reopened does. */
export function usedOverrulers(cycle: Cycle, { overruledBy }: ApprovalNode): ApprovalNode[] {
  return overruledBy.filter((node) => {
    const { effectiveStatus } = approvalAt(cycle.approvals, node);
    return effectiveStatus !== 'withdrawn' && isUsedOverruler(cycle, node);
  });
}

/**
 * The vetoes over an item's release that no one has used, with their children. They hold nothing even if they name
 * the item. `bearingThrough` gives the approvals that bear on the item through some of those in `naming`.
 */
export function unusedVetoes(
  cycle: Cycle,
  naming: readonly ApprovalNode[],
  bearingThrough: (nodes: readonly ApprovalNode[]) => Set<ApprovalNode>,
): Set<ApprovalNode> {
  const withChildren = (nodes: readonly ApprovalNode[]): Set<ApprovalNode> =>
    reachable(nodes, ({ children }) => children);
  const unused = structureOf(cycle).nodes.filter(
    (node) => node.overrules.length > 0 && node.parents.length === 0 && !isUsedOverruler(cycle, node),
  );
  if (unused.length === 0) return new Set();
  const excluded = withChildren(unused);
  const release = bearingThrough(naming.filter((node) => !excluded.has(node)));
  return withChildren(
    unused.filter((veto) =>
      [...reachable(veto.overrules, ({ overrules }) => overrules)].some((node) => release.has(node)),
    ),
  );
}
