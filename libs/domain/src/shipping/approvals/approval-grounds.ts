import { approvalLabel, type Approval, type Cycle } from '../../cycle/cycle.js';
import { blockingReasons } from '../../cycle/status/blocking-reasons.js';
import { unsettledRejections } from '../../cycle/status/rejections.js';
import { decidedOverrulers, overrulingApprovals } from '../../cycle/status/roll-up.js';
import { isPositive } from '../../cycle/status/status.js';
import { componentSteps, countedNodes } from '../../cycle/structure/bearing.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { listed } from '../../refusal.js';
import type { CoverageQuery } from '../facts.js';
import { acceptedGaps, fileStatusGrounds } from '../files/file-status-grounds.js';
import { supersededGrounds, supersederOf } from '../files/restatements.js';
import { asOpen, groundOn, type Ground } from '../ground.js';
import { overrulingPlaceholderGrounds, restsOnlyOnPlaceholders } from './placeholders.js';
import { validityGrounds } from './validity-grounds.js';

/** The grounds that the approvals in `bearing` give, each by its effective status. Releases and concessions are both judged by this. */
export function approvalGrounds(
  cycle: Cycle,
  bearing: ReadonlySet<ApprovalNode>,
  query: Pick<CoverageQuery, 'at' | 'cycles'>,
): Ground[] {
  const at = (node: ApprovalNode): Approval => approvalAt(cycle.approvals, node);
  const vouchedFor = acceptedGaps(cycle, bearing);
  const counted = countedNodes(cycle, bearing);
  const own = counted.filter((node) => !vouchedFor.has(node) && !supersederOf(cycle, node, query.cycles));
  const positive = own.filter((node) => isPositive(at(node).effectiveStatus));
  const deciding = [...reachable(positive, (node) => decidingSources(cycle, node))];
  const notPositive = own.filter((node) => !isPositive(at(node).effectiveStatus));
  return [
    ...(structureOf(cycle).loop && bearing.size > 0 ? blockingReasons(cycle).map(asOpen) : []),
    ...unapprovedGrounds(cycle, notPositive, bearing),
    ...counted.flatMap((node) => supersededGrounds(cycle, node, query.cycles)),
    ...deciding.flatMap((node) => [
      ...overrulingPlaceholderGrounds(cycle, node),
      ...validityGrounds(cycle, node, query.at),
    ]),
    ...fileStatusGrounds(cycle, deciding),
    ...positive
      .filter((node) => !restsOnlyOnPlaceholders(cycle, node))
      .map((node) => approvedGround(cycle, node)),
  ];
}

/** What a positive approval takes its status from: its overrulers if real ones have decided, or else its children. */
function decidingSources(cycle: Cycle, node: ApprovalNode): ApprovalNode[] {
  const overrulers = decidedOverrulers(cycle, node).filter((one) => !restsOnlyOnPlaceholders(cycle, one));
  const sources = overrulers.length > 0 ? overrulers : node.children;
  return sources.filter((one) => isPositive(approvalAt(cycle.approvals, one).effectiveStatus));
}

function approvedGround(cycle: Cycle, node: ApprovalNode): Ground {
  const approval = approvalAt(cycle.approvals, node);
  const overrulers = overrulingApprovals(cycle.approvals, node);
  const signers = approval.approvers
    .filter(({ signature }) => (signature ? signature.decision !== 'reject' : approval.statusFromFile))
    .map(({ party }) => party.name.slice(0, 80).toWellFormed());
  const by = overrulers.length > 0 ? overrulers.map(approvalLabel) : signers;
  const text = `is ${approval.effectiveStatus.replaceAll('_', ' ')}${by.length > 0 ? ` by ${listed(by)}` : ''}`;
  return groundOn(cycle, node, approval.effectiveStatus, approval.effectiveStatus, text);
}

function unapprovedGrounds(
  cycle: Cycle,
  nodes: readonly ApprovalNode[],
  bearing: ReadonlySet<ApprovalNode>,
): Ground[] {
  const [first] = nodes;
  if (!first) return [];
  const rejected = nodes.find((node) => rejectsItem(cycle, node, bearing));
  const grounds = blockingReasons(
    cycle,
    nodes.map((node) => approvalAt(cycle.approvals, node)),
  ).map((reason): Ground => {
    const node = structureOf(cycle).byId.get(reason.approvalId ?? '');
    const isCause = rejected && node && approvalAt(cycle.approvals, node).effectiveStatus === 'rejected';
    return { ...reason, status: isCause ? 'rejected' : 'not_yet_approved' };
  });
  if (rejected && !grounds.some(({ status, code }) => status === 'rejected' && code === 'rejected'))
    return [groundOn(cycle, rejected, 'rejected', 'rejected', 'is rejected'), ...grounds];
  return grounds.length > 0
    ? grounds
    : [groundOn(cycle, first, 'not_yet_approved', 'waiting', 'is not yet approved')];
}

/**
 * True if an approval's rejection is a rejection of the item. When a change notice is rejected only for another of
 * its items, this item is open instead. An assembly's release that is rejected for a component rejects the assembly.
 */
function rejectsItem(cycle: Cycle, node: ApprovalNode, bearing: ReadonlySet<ApprovalNode>): boolean {
  const isRejected = (one: ApprovalNode): boolean =>
    approvalAt(cycle.approvals, one).effectiveStatus === 'rejected';
  if (!isRejected(node)) return false;
  const isOwn =
    !node.children.some(isRejected) ||
    decidedOverrulers(cycle, node).length > 0 ||
    unsettledRejections(cycle, node).length > 0;
  return isOwn || componentSteps(cycle, node, bearing).some(isRejected);
}
