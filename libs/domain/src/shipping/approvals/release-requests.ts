import type { Cycle } from '../../cycle/cycle.js';
import { unsettledRejections, withdrawnNodes } from '../../cycle/status/rejections.js';
import { bearingNodes, nodesNaming } from '../../cycle/structure/bearing.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, dependentsOf, sourcesOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import type { ShippingFacts } from '../facts.js';
import { supersederOf } from '../files/restatements.js';
import { hasApprovedSince } from './later-approval.js';
import { unusedVetoes, usedOverrulers } from './vetoes.js';

/** The approvals of one cycle that ask for an item's release. */
export interface ReleaseRequest {
  readonly cycle: Cycle;
  /** The approvals that name the item, concessions and their steps aside. */
  readonly naming: readonly ApprovalNode[];
  /** Those of `naming` that still ask: not withdrawn, superseded, or an unused veto. */
  readonly asking: readonly ApprovalNode[];
  /** The approvals that bear on the item through `asking`. */
  readonly bearing: ReadonlySet<ApprovalNode>;
  /** The approvals that bear on the item, or would if nothing had been withdrawn or superseded. */
  readonly everBearing: ReadonlySet<ApprovalNode>;
}

export type RequestFacts = Pick<ShippingFacts, 'item' | 'cycles' | 'purposes'>;

/** One request for each cycle that names the item. */
export function releaseRequests(facts: RequestFacts): ReleaseRequest[] {
  return facts.cycles.flatMap((cycle) => {
    const naming = nodesNaming(cycle, facts.item).filter((node) => !isStepOfConcession(cycle, node));
    if (naming.length === 0) return [];
    const bearingThrough = (nodes: readonly ApprovalNode[]): Set<ApprovalNode> =>
      bearingNodes(cycle, nodes, [facts.item], (node) => usedOverrulers(cycle, node));
    const withdrawn = withdrawnNodes(cycle);
    const standing = naming.filter(
      (node) => !withdrawn.has(node) && !supersederOf(cycle, node, facts.cycles),
    );
    const vetoes = unusedVetoes(cycle, standing, bearingThrough);
    const candidates = standing.filter((node) => !vetoes.has(node));
    const over = stepsOfOvertakenRejections(cycle, bearingThrough(candidates), facts);
    const asking = candidates.filter((node) => !over.has(node));
    const everBearing = bearingNodes(cycle, naming, [facts.item], ({ overruledBy }) => overruledBy);
    return [{ cycle, naming, asking, bearing: bearingThrough(asking), everBearing }];
  });
}

/** True for a concession, and for an approval that only decides concessions: as a child, or by overruling them. */
function isStepOfConcession(cycle: Cycle, node: ApprovalNode): boolean {
  const isConcession = (one: ApprovalNode): boolean => approvalAt(cycle.approvals, one).kind === 'concession';
  const ancestors = [...reachable([node], ({ parents }) => parents)];
  return ancestors.some(
    (one) => isConcession(one) || (one.overrules.length > 0 && one.overrules.every(isConcession)),
  );
}

/**
 * The approvals of a request that was rejected, if every rejecter has since approved the item elsewhere. Such a
 * request is over, and its other steps will never be signed.
 */
function stepsOfOvertakenRejections(
  cycle: Cycle,
  bearing: ReadonlySet<ApprovalNode>,
  facts: RequestFacts,
): Set<ApprovalNode> {
  const over = new Set<ApprovalNode>();
  const seen = new Set<ApprovalNode>();
  for (const start of bearing) {
    const { effectiveStatus } = approvalAt(cycle.approvals, start);
    if (seen.has(start) || effectiveStatus !== 'rejected' || unsettledRejections(cycle, start).length === 0)
      continue;
    const steps = reachable([start], (node) =>
      [...sourcesOf(node), ...dependentsOf(node), ...node.predecessors, ...node.successors].filter((one) =>
        bearing.has(one),
      ),
    );
    const allOvertaken = [...steps].every((node) =>
      unsettledRejections(cycle, node).every((rejection) =>
        hasApprovedSince(rejection, approvalAt(cycle.approvals, node).purpose, facts, steps),
      ),
    );
    for (const node of steps) {
      seen.add(node);
      if (allOvertaken) over.add(node);
    }
  }
  return over;
}
