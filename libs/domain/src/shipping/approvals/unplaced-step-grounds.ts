import { rejecterName, unsettledRejections, withdrawnNodes } from '../../cycle/status/rejections.js';
import { isPositive } from '../../cycle/status/status.js';
import { countedNodes, unplacedNodes } from '../../cycle/structure/bearing.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt } from '../../cycle/structure/structure.js';
import { listed } from '../../refusal.js';
import { groundOn, type Ground } from '../ground.js';
import { hasApprovedSince } from './later-approval.js';
import type { ReleaseRequest, RequestFacts } from './release-requests.js';

/**
 * A step that names no item, and is not linked to one that does, may well be about this item. Its rejection holds the
 * item, and so does its turn if any relationship, even of an unknown type, links it to a step that bears on the item. Otherwise it gets a warning.
 */
export function unplacedStepGrounds({ cycle, bearing }: ReleaseRequest, facts: RequestFacts): Ground[] {
  if (bearing.size === 0) return [];
  const withdrawn = withdrawnNodes(cycle);
  const unplaced = new Set(unplacedNodes(cycle).filter((node) => !withdrawn.has(node)));
  const bearingIds = new Set([...bearing].map(({ id }) => id));
  const linked = new Set(
    cycle.relationships.flatMap(({ relating, related }) =>
      bearingIds.has(relating) || bearingIds.has(related) ? [relating, related] : [],
    ),
  );
  const following = reachable(
    [...unplaced].filter(({ id }) => linked.has(id)),
    (node) => [...node.successors, ...node.children].filter((one) => unplaced.has(one)),
  );
  return countedNodes(cycle, unplaced).flatMap((node) => {
    const { effectiveStatus, purpose } = approvalAt(cycle.approvals, node);
    if (isPositive(effectiveStatus)) return [];
    const rejections = unsettledRejections(cycle, node);
    const standing = rejections.filter((rejection) => !hasApprovedSince(rejection, purpose, facts));
    if (standing.length > 0)
      return [
        groundOn(
          cycle,
          node,
          'not_yet_approved',
          'rejected',
          `names no item, and was rejected by ${listed(standing.map(rejecterName))}`,
        ),
      ];
    if (node.overrules.length > 0 || rejections.length > 0) return [];
    return [
      following.has(node)
        ? groundOn(cycle, node, 'not_yet_approved', 'waiting', 'is not yet approved')
        : groundOn(
            cycle,
            node,
            'warning',
            'unlinked_step',
            'is not yet approved, but names no item and is linked to no step that does',
          ),
    ];
  });
}
