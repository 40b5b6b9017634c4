import { unsettledRejections } from '../status/rejections.js';
import { bearingNodes } from '../structure/bearing.js';
import { nodeOf } from '../structure/structure.js';
import type { ConcessionInCycle } from './coverage.js';

/** True if someone has said no to a concession, or to a step that bears on it, and that is not settled. It may have been withdrawn or reopened since. */
export function isRejectedConcession({ cycle, approval }: ConcessionInCycle): boolean {
  const steps = bearingNodes(
    cycle,
    [nodeOf(cycle, approval)],
    approval.items,
    ({ overruledBy }) => overruledBy,
  );
  return (
    approval.effectiveStatus === 'rejected' ||
    [...steps].some((node) => unsettledRejections(cycle, node).length > 0)
  );
}
