import { itemsNamedIn, type Cycle, type Rejection, type Signature } from '../../cycle/cycle.js';
import { isSamePurpose, wordIn } from '../../cycle/purpose.js';
import { arrivalOf, withdrawnNodes } from '../../cycle/status/rejections.js';
import { bearingNodes, nodesNaming } from '../../cycle/structure/bearing.js';
import { approvalAt, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { isDocument, isSameItem, type Item } from '../../item.js';
import { endOf, startOf } from '../../time.js';
import { supersederOf } from '../files/restatements.js';
import { whyNoRelease } from './release-grounds.js';
import type { RequestFacts } from './release-requests.js';

/**
 * True if whoever made a rejection has since approved the same item for the same purpose, in any cycle. A signature
 * on a withdrawn approval does not count, nor does one on a concession or on an approval in `except`.
 */
export function hasApprovedSince(
  rejection: Rejection,
  purpose: string | null,
  { item, cycles, purposes }: RequestFacts,
  except: ReadonlySet<ApprovalNode> = new Set(),
): boolean {
  const { party } = rejection;
  if (!party) return false;
  const namesPart = (items: readonly Item[]): boolean =>
    items.some((one) => isSameItem(one, item) && !isDocument(one));
  // A document with the part's number is not the part.
  const isPart = cycles.some((cycle) => namesPart(itemsNamedIn(cycle)));
  return cycles.some((cycle) => {
    // Two steps of one cycle that give no purpose are two questions.
    if (!purpose && structureOf(cycle).nodes.some((node) => except.has(node))) return false;
    const signed = structureOf(cycle).nodes.filter((node) => {
      const approval = approvalAt(cycle.approvals, node);
      return (
        !except.has(node) &&
        approval.kind === 'approval' &&
        isSamePurpose(approval.purpose, purpose) &&
        approval.approvers.some(
          (approver) =>
            approver.party.id === party.id && isLaterApproval(approver.signature, rejection, cycle),
        )
      );
    });
    if (signed.length === 0) return false;
    const withdrawn = withdrawnNodes(cycle);
    const releasing = nodesNaming(cycle, item).filter(
      (node) =>
        !withdrawn.has(node) &&
        !supersederOf(cycle, node, cycles) &&
        (!isPart || namesPart(approvalAt(cycle.approvals, node).items)) &&
        (wordIn(purpose, purposes.nonReleasing) !== undefined || !whyNoRelease(cycle, node, purposes)),
    );
    const bearing = bearingNodes(cycle, releasing, [item], ({ overruledBy }) => overruledBy);
    return signed.some((node) => bearing.has(node) && !withdrawn.has(node));
  });
}

/** A sender may give any date, so the approval must be later both by its date and by its arrival. */
function isLaterApproval(signature: Signature | null, rejection: Rejection, { createdAt }: Cycle): boolean {
  if (!signature?.signedAt || signature.decision === 'reject') return false;
  const { signedAt } = signature;
  const arrived = arrivalOf(signature);
  const rejectedAt = rejection.signedAt ?? rejection.recordedAt;
  if (!rejectedAt) return false;
  if (arrived && rejection.recordedAt)
    return (
      startOf(arrived) > startOf(rejection.recordedAt) &&
      endOf(signedAt) >= Math.min(startOf(rejectedAt), startOf(rejection.recordedAt))
    );
  const knownAt = arrived ?? createdAt;
  return startOf(signedAt) > endOf(rejectedAt) && !!knownAt && startOf(knownAt) > endOf(rejectedAt);
}
