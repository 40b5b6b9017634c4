import { isGranted, whyNotGranted, type ConcessionInCycle } from '../../cycle/concession/coverage.js';
import type { CoverageGap } from '../../cycle/concession/terms.js';
import { unsettledRejections } from '../../cycle/status/rejections.js';
import { bearingNodes, unplacedNodes } from '../../cycle/structure/bearing.js';
import { nodeOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { approvalGrounds } from '../approvals/approval-grounds.js';
import { placeholderGround, restsOnlyOnPlaceholders } from '../approvals/placeholders.js';
import { usedOverrulers } from '../approvals/vetoes.js';
import type { CoverageQuery } from '../facts.js';
import { conflictGrounds, supersederOf } from '../files/restatements.js';
import { groundOn, stopsShipping, type Ground } from '../ground.js';

/** How each gap starts that `grantGaps` finds in a concession's steps. */
export const NOT_GRANTED = 'is not granted: ';

/** The approvals that bear on a concession: its own steps, its parents, and the steps before and after it. */
export function stepsOf({ cycle, approval }: ConcessionInCycle): Set<ApprovalNode> {
  return bearingNodes(cycle, [nodeOf(cycle, approval)], approval.items, (node) =>
    usedOverrulers(cycle, node),
  );
}

/**
 * Why a concession whose own status is positive is still not granted. It is judged like a release: for example, it
 * waits for its parent and for the customer's next step, and a later file may have withdrawn it.
 */
export function grantGaps(
  entry: ConcessionInCycle,
  query: Pick<CoverageQuery, 'at' | 'cycles'>,
): CoverageGap[] {
  const { cycle, approval } = entry;
  if (!isGranted(entry)) return [['concession_not_granted', whyNotGranted(approval)]];
  const node = nodeOf(cycle, approval);
  if (supersederOf(cycle, node, query.cycles))
    return [['concession_not_granted', 'is superseded by a later statement of it']];
  const steps = stepsOf(entry);
  const grounds = [
    ...(restsOnlyOnPlaceholders(cycle, node) ? [placeholderGround(cycle, node)] : []),
    ...approvalGrounds(cycle, steps, query),
    ...conflictGrounds(cycle, steps, query.cycles),
    ...unplacedNodes(cycle)
      .filter((one) => unsettledRejections(cycle, one).length > 0)
      .map((one) => groundOn(cycle, one, 'rejected', 'rejected', 'names no item, and was rejected')),
  ];
  return grounds
    .filter(stopsShipping)
    .slice(0, 10)
    .map(({ code, message }) => [
      code === 'conflicting_statements' ? code : 'concession_not_granted',
      `${NOT_GRANTED}${message}`,
    ]);
}

/** The warnings about how a granted concession came to be granted. */
export function grantWarnings(
  entry: ConcessionInCycle,
  query: Pick<CoverageQuery, 'at' | 'cycles'>,
): Ground[] {
  return approvalGrounds(entry.cycle, stepsOf(entry), query).filter(({ status }) => status === 'warning');
}
