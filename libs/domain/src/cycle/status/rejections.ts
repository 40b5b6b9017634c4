import type { Time } from '../../time.js';
import type { Cycle, Rejection, Signature } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';
import { decidedOverrulers, derivedStatus, verdictOf } from './roll-up.js';
import { isPositive } from './status.js';

/** A file's unknown status counts as open. With one of these words it also outlasts a withdrawal, as a rejection does. */
const SOUNDS_LIKE_NO = /declin|denied|refus|reject|disapprov|fail|revok|scrap|hold|not[ _]approved/i;

/** When a signature arrived. Undefined if it came in the file that the cycle was imported from. */
export function arrivalOf({ recordedAt, signedAt, by }: Signature): Time | undefined {
  return recordedAt ?? (by && signedAt ? signedAt : undefined);
}

/**
 * The rejections of an approval that nothing in its cycle has settled: its approvers have not approved it since, and no
 * appeal has reversed it. Withdrawing or reopening the approval settles nothing.
 */
export function unsettledRejections(cycle: Cycle, node: ApprovalNode): Rejection[] {
  const approval = approvalAt(cycle.approvals, node);
  const rejections = [...(approval.earlierRejections ?? []), ...shownRejections(cycle, node)];
  if (rejections.length === 0) return rejections;
  const isReversed = (one: ApprovalNode): boolean =>
    decidedOverrulers(cycle, one).length > 0 && isPositive(approvalAt(cycle.approvals, one).effectiveStatus);
  const unreversed = reachable([node], (one) => (isReversed(one) ? [] : one.parents));
  const reachesTop = [...unreversed].some((one) => one.parents.length === 0 && !isReversed(one));
  return reachesTop || structureOf(cycle).loop ? rejections : [];
}

/** The rejections that an approval's signatures or its file's status show now, unless its quorum has outvoted them. */
export function shownRejections(cycle: Cycle, node: ApprovalNode): Rejection[] {
  const approval = approvalAt(cycle.approvals, node);
  const { approvers, round, status, statusAt } = approval;
  const signed = approvers.flatMap(({ party, signature }): Rejection[] => {
    if (signature?.decision !== 'reject') return [];
    const { signedAt, comment } = signature;
    const recordedAt = arrivalOf(signature);
    return [{ party, round, signedAt, ...(recordedAt && { recordedAt }), ...(comment && { comment }) }];
  });
  const isStated =
    approval.statusFromFile &&
    (status === 'rejected' || SOUNDS_LIKE_NO.test(approval.source?.statusText ?? ''));
  if (signed.length > 0) return isStated || !isPositive(verdictOf(approval)) ? signed : [];
  if (!isStated) return [];
  // A rejected child explains the status, unless the approval's own approvers may have rejected it too.
  const hasRejectedChild = derivedStatus(cycle.approvals, node) === 'rejected';
  if (hasRejectedChild && approvers.every(({ signature }) => signature)) return [];
  const [only, other] = approvers;
  return [{ party: only && !other && !hasRejectedChild ? only.party : null, round, signedAt: statusAt }];
}

/** The name of whoever rejected, for messages. */
export function rejecterName({ party }: Pick<Rejection, 'party'>): string {
  return party?.name.trim().slice(0, 80).toWellFormed() || 'the sender of a file';
}

/** The withdrawn approvals, and all that are beneath one. */
export function withdrawnNodes(cycle: Cycle): Set<ApprovalNode> {
  const withdrawn = structureOf(cycle).nodes.filter(
    (node) => approvalAt(cycle.approvals, node).status === 'withdrawn',
  );
  return reachable(withdrawn, ({ children }) => children);
}

/** The approvals that were rejected and then withdrawn, themselves or with a parent. */
export function withdrawnRejections(cycle: Cycle): ApprovalNode[] {
  return [...withdrawnNodes(cycle)].filter((node) => unsettledRejections(cycle, node).length > 0);
}
