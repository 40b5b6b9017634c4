import type { Approval, Cycle } from '../../cycle/cycle.js';
import { sequenceViolation } from '../../cycle/files/imported.js';
import type { Reason } from '../../cycle/status/blocking-reasons.js';
import { unsettledRejections } from '../../cycle/status/rejections.js';
import { decidedOverrulers, derivedStatus, verdictOf } from '../../cycle/status/roll-up.js';
import { isDecided, isPositive } from '../../cycle/status/status.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { signabilityAt, signabilityOf } from '../../cycle/turns/signability.js';
import { startOf } from '../../time.js';
import { restsOnlyOnPlaceholders } from '../approvals/placeholders.js';
import { groundOn, stopsShipping, type Ground } from '../ground.js';

const DAY_MS = 86_400_000;

/** True if a file dates an approval's status after the day on which it was imported. */
export function isPostdated({ createdAt }: Cycle, { statusFromFile, statusAt }: Approval): boolean {
  return statusFromFile && !!createdAt && !!statusAt && startOf(statusAt) > startOf(createdAt) + DAY_MS;
}

/**
 * Checks the positive statuses that came from a file against the rules. One that the file's own signatures and steps
 * do not bear out is open until `quality` accepts the cycle. One that stands over a rejection is rejected.
 */
export function fileStatusGrounds(cycle: Cycle, nodes: readonly ApprovalNode[]): Ground[] {
  if (cycle.importId === null || structureOf(cycle).loop) return [];
  const signabilities = signabilityOf(cycle);
  return nodes.flatMap((node): Ground[] => {
    const approval = approvalAt(cycle.approvals, node);
    const isSignedHere = approval.approvers.some(({ signature }) => signature?.by);
    if (!approval.source || !isPositive(approval.status) || restsOnlyOnPlaceholders(cycle, node)) return [];
    if (decidedOverrulers(cycle, node).some((one) => !restsOnlyOnPlaceholders(cycle, one))) return [];
    if (derivedStatus(cycle.approvals, node) === 'rejected')
      return [
        groundOn(
          cycle,
          node,
          'rejected',
          'rejected',
          'is approved in its file, but one of its approvers or steps rejects it',
        ),
      ];
    if (cycle.accepted && !approval.needsAcceptance)
      return isSignedHere
        ? []
        : [
            groundOn(
              cycle,
              node,
              'approved',
              'accepted',
              `comes from a file that ${cycle.accepted.by.name} has accepted`,
            ),
          ];
    const doubt =
      doubtAbout(cycle, node) ??
      (isSignedHere
        ? undefined
        : sequenceViolation(cycle, node, signabilityAt(signabilities, node.index).blockedBy));
    if (doubt)
      return [
        groundOn(
          cycle,
          node,
          'not_yet_approved',
          'not_accepted',
          `${doubt}. It counts once a quality user accepts the cycle`,
        ),
      ];
    const isUnchecked = !cycle.importedByQuality && !isSignedHere && approval.approvers.length > 0;
    return isUnchecked
      ? [
          groundOn(
            cycle,
            node,
            'warning',
            'not_signed_here',
            'comes from a file, and no one has signed or accepted it here',
          ),
        ]
      : [];
  });
}

function doubtAbout(cycle: Cycle, node: ApprovalNode): string | undefined {
  const approval = approvalAt(cycle.approvals, node);
  const { approvers } = approval;
  if (approval.needsAcceptance)
    return 'comes from a file, and was made positive by a change, not by a signature';
  if (!approval.statusFromFile) return undefined;
  if (approvers.length === 0 && node.children.length === 0)
    return 'is approved in its file, but has no approver';
  if (node.children.some((child) => !isPositive(approvalAt(cycle.approvals, child).effectiveStatus)))
    return 'is approved in its file, but not all of its steps are';
  if (isPostdated(cycle, approval))
    return `is approved in its file as of ${approval.statusAt}, which was still to come`;
  // AP203 files name their approvers and give no sign-off dates at all.
  const signed = approvers.filter(({ signature }) => signature).length;
  return signed > 0 && !isPositive(verdictOf(approval))
    ? `is approved in its file, but only ${signed} of its ${approvers.length} approvers signed`
    : undefined;
}

/** The open children and earlier steps of a file's positive approvals. Accepting the cycle vouches for those approvals without them. */
export function acceptedGaps(cycle: Cycle, bearing: ReadonlySet<ApprovalNode>): Set<ApprovalNode> {
  if (!cycle.accepted) return new Set();
  const at = (node: ApprovalNode): Approval => approvalAt(cycle.approvals, node);
  const stated = [...bearing].filter((node) => at(node).statusFromFile && isPositive(at(node).status));
  const before = reachable(
    [
      ...stated,
      ...[...reachable(stated, ({ parents }) => parents)].flatMap(({ predecessors }) => predecessors),
    ],
    (node) => [...node.children, ...node.predecessors],
  );
  return new Set(
    [...before].filter(
      (node) =>
        at(node).statusFromFile &&
        !isDecided(at(node).effectiveStatus) &&
        unsettledRejections(cycle, node).length === 0,
    ),
  );
}

/** Why the positive statuses that a cycle's file states do not count, whichever item is asked about. */
export function fileDoubts(cycle: Cycle): Reason[] {
  if (cycle.importId === null) return [];
  const positive = structureOf(cycle).nodes.filter((node) =>
    isPositive(approvalAt(cycle.approvals, node).effectiveStatus),
  );
  return fileStatusGrounds(cycle, positive)
    .filter(stopsShipping)
    .map(({ status, ...reason }) => reason);
}
