import type { Finding } from '../../finding.js';
import { endOf, latest, startOf, timeAt, type Time } from '../../time.js';
import { repeatedParty } from '../structure/check-structure.js';
import type { Approval, Cycle } from '../cycle.js';
import { cycleFrom, type CycleDraft } from '../draft.js';
import { reachable } from '../structure/graph.js';
import { derivedStatus } from '../status/roll-up.js';
import { recomputeDerivedState } from '../status/derived-state.js';
import { isDecided, isPositive, type Decision, type Status } from '../status/status.js';
import { approvalAt, describeLoop, structureOf, type ApprovalNode } from '../structure/structure.js';
import { signabilityAt, signabilityOf } from '../turns/signability.js';

/**
 * The decision to assume for a sign-off date that a file gives without one. On a rejected approval it is a
 * rejection, so that recomputing the status can never turn the approval positive.
 */
export function decisionImpliedBy(status: Status): Decision {
  if (status === 'rejected') return 'reject';
  return status === 'approved_with_concession' ? 'approve_with_concession' : 'approve';
}

const EPOCH = timeAt(0);

/** The cycle that importing a draft would create. */
export function previewOf(draft: CycleDraft): Cycle {
  return recomputeDerivedState(
    cycleFrom(draft, { requester: null, importId: null, createdAt: null }),
    null,
    EPOCH,
  );
}

/** Warnings about where an imported cycle breaks the rules. Findings never change a status. */
export function findingsOn(cycle: Cycle): Finding[] {
  const { nodes, loop } = structureOf(cycle);
  const signabilities = signabilityOf(cycle);
  const findings: Finding[] = [];
  for (const node of nodes) {
    const approval = approvalAt(cycle.approvals, node);
    const { source, status, approvers } = approval;
    const report = (code: string, message: string): void => {
      findings.push({
        code,
        severity: 'warning',
        message: `${source?.ref} ${message}`,
        line: source?.line,
        ref: source?.ref,
      });
    };
    if (loop?.ids[0] === node.id)
      report('invalid_structure', `is in ${describeLoop(loop)}. The cycle takes no sign-off`);
    if (repeatedParty(approval) !== undefined) report('invalid_structure', 'lists the same approver twice');
    if (source?.statusText !== undefined)
      report('unknown_status', `has the status '${source.statusText}', which counts as not yet approved`);
    if (approvers.length === 0 && node.children.length === 0)
      report('no_approver', 'has no approver and no child approvals');
    if (approvers.some(({ party }) => party.placeholder)) {
      report(
        'placeholder_approver',
        `names no real approver: it is a CAD exporter's boilerplate${isPositive(status) ? ', not a release' : ''}`,
      );
    }
    const derived = derivedStatus(cycle.approvals, node);
    const decidedWithoutDates =
      isDecided(status) && node.children.length === 0 && signingTimes(approval).length === 0;
    if (status !== derived && status !== 'withdrawn' && !decidedWithoutDates) {
      report(
        'status_mismatch',
        `is ${status} in the file, but its signatures and child approvals give ${derived}`,
      );
    }
    const early = loop
      ? undefined
      : sequenceViolation(cycle, node, signabilityAt(signabilities, node.index).blockedBy);
    if (early) report('sequence_violated', early);
  }
  return findings;
}

function signingTimes({ approvers }: Approval): (Time | null)[] {
  return approvers.flatMap(({ signature }) => (signature ? [signature.signedAt] : []));
}

/** How an approval was given out of sequence, by the statuses or the dates of the steps before it. */
export function sequenceViolation(
  cycle: Cycle,
  node: ApprovalNode,
  blockedBy: readonly string[],
): string | undefined {
  const approval = approvalAt(cycle.approvals, node);
  const decidedItself =
    isPositive(approval.status) || (approval.status === 'rejected' && node.children.length === 0);
  const given = [...signingTimes(approval), ...(decidedItself ? [approval.statusAt] : [])];
  if (given.length === 0) return undefined;
  const { byId } = structureOf(cycle);
  const refOf = (one: ApprovalNode | undefined): string | undefined =>
    one && approvalAt(cycle.approvals, one).source?.ref;
  if (blockedBy[0] !== undefined)
    return `was given although ${refOf(byId.get(blockedBy[0]))}, which comes first, is not complete`;
  for (const { predecessors } of reachable([node], ({ parents }) => parents)) {
    for (const predecessor of predecessors) {
      const first = approvalAt(cycle.approvals, predecessor);
      const completed = first.statusAt ?? latest(signingTimes(first));
      const before = completed && given.find((time) => time !== null && endOf(time) < startOf(completed));
      if (before)
        return `was given on ${before}, before ${refOf(predecessor)}, which comes first, was complete on ${completed}`;
    }
  }
  return undefined;
}
