import { itemKey, itemLabel } from '../../item.js';
import { refuse, type Refusal } from '../../refusal.js';
import { approvalLabel, itemsNamedIn, type Approval, type Cycle } from '../cycle.js';
import { unsettledRejections } from '../status/rejections.js';
import { isPositive } from '../status/status.js';
import { bearingNodes, nodesNaming, unplacedNodes } from '../structure/bearing.js';
import { reachable } from '../structure/graph.js';
import {
  approvalAt,
  dependentsOf,
  nodeOf,
  sourcesOf,
  structureOf,
  topLevelApprovals,
  type ApprovalNode,
} from '../structure/structure.js';

/**
 * Refuses an extension that would apply a signature to something its signer was not asked about, or cancel a
 * rejection.
 */
export function checkSignedScope(before: Cycle, after: Cycle): Refusal | undefined {
  const problem =
    widenedSignature(before, after) ??
    presignedAppeal(before, after) ??
    hiddenRejection(before, after) ??
    divertedRejection(before, after);
  return problem === undefined ? undefined : refuse('already_signed', problem);
}

function isSigned({ status, approvers }: Approval): boolean {
  return isPositive(status) || approvers.some(({ signature }) => signature);
}

/** The nodes of the approvals in `from`, and every node that `next` leads to from them. */
function walkFrom(
  cycle: Cycle,
  from: readonly Pick<ApprovalNode, 'id'>[],
  next: (node: ApprovalNode) => readonly ApprovalNode[],
): ApprovalNode[] {
  const { byId } = structureOf(cycle);
  return [
    ...reachable(
      from.flatMap(({ id }) => byId.get(id) ?? []),
      next,
    ),
  ];
}

function approvalsAt({ approvals }: Cycle, nodes: readonly ApprovalNode[]): Approval[] {
  return nodes.map((node) => approvalAt(approvals, node));
}

/**
 * Finds a signed approval that a new parent or precedence relationship would apply to another item or
 * concession. That would release the item, or grant the terms, on signatures given for something else.
 */
function widenedSignature(before: Cycle, after: Cycle): string | undefined {
  const keys = new Map(before.approvals.map((one) => [one, new Set(one.items.map(itemKey))]));
  for (const approval of before.approvals.filter(isSigned)) {
    const earlier = approvalsAt(before, walkFrom(before, [approval], dependentsOf));
    const ids = new Set(earlier.map(({ id }) => id));
    const gained = approvalsAt(after, walkFrom(after, [approval], dependentsOf)).filter(
      ({ id }) => !ids.has(id),
    );
    const notFor = (what: string): string =>
      `${approvalLabel(approval)} was not signed for ${what}: reopen it first`;
    const concession = gained.find(({ kind }) => kind === 'concession');
    if (concession) return notFor(`the concession ${approvalLabel(concession)}`);
    for (const item of gained.flatMap(({ items }) => items)) {
      const key = itemKey(item);
      const naming = earlier.filter((one) => keys.get(one)?.has(key));
      if (!naming.some(({ kind }) => kind === 'approval'))
        return notFor(`${naming.length > 0 ? 'the release of ' : ''}${itemLabel(item)}`);
    }
  }
  return undefined;
}

/**
 * Finds an approval that was signed before it came to overrule a rejection. Only a signer who knows that they
 * are deciding an appeal may reverse a rejection.
 */
function presignedAppeal(before: Cycle, after: Cycle): string | undefined {
  for (const rejected of before.approvals.filter(({ effectiveStatus }) => effectiveStatus === 'rejected')) {
    const known = new Set(overrulersOf(before, rejected).map(({ id }) => id));
    const signed = overrulersOf(after, rejected).find(
      (one) => !known.has(one.id) && hasApprovingSignature(one),
    );
    if (signed) return `${approvalLabel(signed)} was not signed to overrule a rejection: reopen it first`;
  }
  return undefined;
}

/** The approvals that take part in overruling this approval, or any parent whose status depends on it. */
function overrulersOf(cycle: Cycle, approval: Approval): Approval[] {
  const overruled = walkFrom(cycle, [approval], dependentsOf).flatMap((node) =>
    node.id === approval.id ? [node, ...node.parents] : node.parents,
  );
  return approvalsAt(
    cycle,
    walkFrom(
      cycle,
      overruled.flatMap(({ overruledBy }) => overruledBy),
      sourcesOf,
    ),
  );
}

function hasApprovingSignature({ status, statusFromFile, approvers }: Approval): boolean {
  return (
    (statusFromFile && isPositive(status)) ||
    approvers.some(({ signature }) => signature && signature.decision !== 'reject')
  );
}

/**
 * Finds a rejected top-level approval that gets a parent which does not name its items. An item's status
 * comes from top-level approvals only, so the rejection would stop counting.
 */
function hiddenRejection(before: Cycle, after: Cycle): string | undefined {
  const counts = ({ kind, status }: Approval): boolean => kind === 'approval' && status !== 'withdrawn';
  const keys = new Map(
    topLevelApprovals(after)
      .filter(counts)
      .map(({ id, items }) => [id, new Set(items.map(itemKey))]),
  );
  for (const approval of topLevelApprovals(before).filter(
    (one) => counts(one) && one.effectiveStatus === 'rejected',
  )) {
    const topLevelItemKeys = walkFrom(after, [approval], ({ parents }) => parents).flatMap(
      ({ id }) => keys.get(id) ?? [],
    );
    const lost = approval.items.find((item) => !topLevelItemKeys.some((named) => named.has(itemKey(item))));
    if (lost)
      return `${approvalLabel(approval)} is rejected, and would no longer count for ${itemLabel(lost)}: name that item on its parent`;
  }
  return undefined;
}

/** Finds a rejected step that held every item of the cycle because it was linked to none, and is now linked to only some. */
function divertedRejection(before: Cycle, after: Cycle): string | undefined {
  const stillUnplaced = new Set(unplacedNodes(after).map(({ id }) => id));
  const placed = unplacedNodes(before).filter(
    (node) => !stillUnplaced.has(node.id) && unsettledRejections(before, node).length > 0,
  );
  for (const node of placed) {
    const lost = itemsNamedIn(before).find(
      (item) =>
        !bearingNodes(after, nodesNaming(after, item), [item], ({ overruledBy }) => overruledBy).has(
          nodeOf(after, node),
        ),
    );
    if (lost)
      return `${approvalLabel(approvalAt(before.approvals, node))} was rejected, and would no longer count for ${itemLabel(lost)}: link it to that item's approval too`;
  }
  return undefined;
}
