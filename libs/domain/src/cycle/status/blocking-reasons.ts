import { listed } from '../../refusal.js';
import { approvalLabel, type Approval, type Cycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import {
  approvalAt,
  describeLoop,
  structureOf,
  topLevelApprovals,
  type ApprovalNode,
} from '../structure/structure.js';
import { signabilityAt, signabilityOf, type Signability } from '../turns/signability.js';
import { rejecterName, unsettledRejections, withdrawnRejections } from './rejections.js';
import { derivedStatus, overrulingApprovals, quorumOf, verdictOf } from './roll-up.js';
import { isPositive } from './status.js';

/** One reason for an answer, such as why an approval is not positive: a stable code and a message for people. */
export interface Reason {
  readonly code: string;
  readonly message: string;
  readonly cycleId?: string;
  readonly approvalId?: string;
  readonly holdId?: string;
  readonly propertyId?: string;
}

/**
 * Why the approvals in `from` are not positive, traced to causes that someone can act on. Defaults to the
 * top-level approvals.
 */
export function blockingReasons(cycle: Cycle, from?: readonly Approval[]): Reason[] {
  const { byId, loop } = structureOf(cycle);
  if (loop)
    return [{ code: 'invalid_structure', message: `the cycle has ${describeLoop(loop)}`, cycleId: cycle.id }];
  if (!from && isPositive(cycle.status)) return [];
  const roots =
    from ??
    topLevelApprovals(cycle).filter(({ status }) => cycle.status === 'withdrawn' || status !== 'withdrawn');
  const takenBack =
    from || cycle.status === 'withdrawn'
      ? []
      : withdrawnRejections(cycle).map((node) => withdrawnRejectionReason(cycle, node));
  const signabilities = signabilityOf(cycle);
  const notPositive = (nodes: readonly (ApprovalNode | undefined)[]): ApprovalNode[] =>
    nodes
      .filter((node) => node !== undefined)
      .filter((node) => !isPositive(approvalAt(cycle.approvals, node).effectiveStatus));
  const causes = reachable(notPositive(roots.map(({ id }) => byId.get(id))), (node) => {
    const overrulers = overrulingApprovals(cycle.approvals, node);
    if (overrulers.length > 0) return notPositive(overrulers.map(({ id }) => byId.get(id)));
    if (approvalAt(cycle.approvals, node).status === 'withdrawn') return [];
    return notPositive([
      ...node.children,
      ...node.overruledBy,
      ...signabilityAt(signabilities, node.index).blockedBy.map((id) => byId.get(id)),
    ]);
  });
  const reasons = [...causes].flatMap((node) => {
    const cause = causeAt(cycle, node, signabilityAt(signabilities, node.index));
    return cause ? [{ code: cause[0], message: cause[1], cycleId: cycle.id, approvalId: node.id }] : [];
  });
  return [...reasons, ...takenBack];
}

function withdrawnRejectionReason(cycle: Cycle, node: ApprovalNode): Reason {
  const names = listed(unsettledRejections(cycle, node).map(rejecterName));
  const message = `${approvalLabel(approvalAt(cycle.approvals, node))} was rejected by ${names}, and then withdrawn: reopen it, or cancel the cycle`;
  return { code: 'rejection_withdrawn', message, cycleId: cycle.id, approvalId: node.id };
}

function causeAt(
  cycle: Cycle,
  node: ApprovalNode,
  signability: Signability,
): [code: string, message: string] | undefined {
  const approval = approvalAt(cycle.approvals, node);
  const label = approvalLabel(approval);
  const namesOf = (decision: string | undefined): string[] =>
    approval.approvers
      .filter(({ signature }) => signature?.decision === decision)
      .map(({ party }) => party.name.trim().slice(0, 80).toWellFormed() || 'an unnamed approver');
  const overrulers = overrulingApprovals(cycle.approvals, node);
  if (overrulers.length > 0)
    return ['overridden', `${label} is overruled by ${listed(overrulers.map(approvalLabel))}`];
  if (approval.status === 'withdrawn') return ['withdrawn', `${label} is withdrawn`];
  if (verdictOf(approval) === 'rejected')
    return ['rejected', `${label} was rejected by ${listed(namesOf('reject')) || 'the sender of a file'}`];
  if (approval.approvers.length === 0 && node.children.length === 0 && approval.status !== 'rejected')
    return ['no_approver', `${label} has no approver`];
  if (approval.statusFromFile && approval.status !== derivedStatus(cycle.approvals, node)) {
    const status = approval.status.replaceAll('_', ' ');
    return [
      'status_from_file',
      `${label} is ${status} in the file that it came from${approval.status === 'rejected' ? '' : '; recompute or reopen it to go by its signatures'}`,
    ];
  }
  if (!signability.needsSignatures || approval.approvers.length === 0) return undefined;
  if (signability.blockedBy.length > 0) {
    const { byId } = structureOf(cycle);
    const blockers = signability.blockedBy
      .flatMap((id) => byId.get(id) ?? [])
      .map((one) => approvalLabel(approvalAt(cycle.approvals, one)));
    return [
      'blocked',
      `${label} cannot begin until ${listed(blockers)} ${blockers.length > 1 ? 'are' : 'is'} approved`,
    ];
  }
  const unsigned = namesOf(undefined);
  const needed = quorumOf(approval) - namesOf('approve').length - namesOf('approve_with_concession').length;
  return [
    'waiting',
    `${label} is waiting for ${needed < unsigned.length ? `${needed} of ` : ''}${listed(unsigned)}`,
  ];
}
