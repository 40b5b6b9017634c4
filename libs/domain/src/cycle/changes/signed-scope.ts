import { itemKey, itemLabel } from '../../item.js';
import { refuse, type Refusal } from '../../refusal.js';
import { approvalLabel, type Approval, type Cycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { isPositive } from '../status/status.js';
import {
  approvalAt,
  dependentsOf,
  topLevelApprovals,
  sourcesOf,
  structureOf,
  type ApprovalNode,
} from '../structure/structure.js';

/** Adding to a cycle must not make a signature say what its signer was never asked, nor do away with a rejection. */
export function checkSignedScope(before: Cycle, after: Cycle): Refusal | undefined {
  const flaw = widened(before, after) ?? overrulingInAdvance(before, after) ?? hidden(before, after);
  return flaw === undefined ? undefined : refuse('already_signed', flaw);
}

function isSigned({ status, approvers }: Approval): boolean {
  return isPositive(status) || approvers.some(({ signature }) => signature);
}

/** These approvals, and all that can be reached from them. */
function reached(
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

/** A new whole would release its items, or grant its terms, on signatures that were given for something else. */
function widened(before: Cycle, after: Cycle): string | undefined {
  const keys = new Map(before.approvals.map((one) => [one, new Set(one.items.map(itemKey))]));
  for (const approval of before.approvals.filter(isSigned)) {
    const earlier = approvalsAt(before, reached(before, [approval], dependentsOf));
    const ids = new Set(earlier.map(({ id }) => id));
    const gained = approvalsAt(after, reached(after, [approval], dependentsOf)).filter(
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

/** Only someone who knows that they are deciding an appeal may reverse a rejection. */
function overrulingInAdvance(before: Cycle, after: Cycle): string | undefined {
  for (const rejected of before.approvals.filter(({ effectiveStatus }) => effectiveStatus === 'rejected')) {
    const known = new Set(overruling(before, rejected).map(({ id }) => id));
    const signed = overruling(after, rejected).find((one) => !known.has(one.id) && isAssented(one));
    if (signed) return `${approvalLabel(signed)} was not signed to overrule a rejection: reopen it first`;
  }
  return undefined;
}

/** All that has a say in overruling an approval, or a whole that it bears on. */
function overruling(cycle: Cycle, approval: Approval): Approval[] {
  const overruled = reached(cycle, [approval], dependentsOf).flatMap((node) =>
    node.id === approval.id ? [node, ...node.parents] : node.parents,
  );
  return approvalsAt(
    cycle,
    reached(
      cycle,
      overruled.flatMap(({ overruledBy: outrankers }) => outrankers),
      sourcesOf,
    ),
  );
}

function isAssented({ status, statusFromFile, approvers }: Approval): boolean {
  return (
    (statusFromFile && isPositive(status)) ||
    approvers.some(({ signature }) => signature && signature.decision !== 'reject')
  );
}

/** An item goes by topmost approvals, so a rejection would stop counting under a whole that does not name it. */
function hidden(before: Cycle, after: Cycle): string | undefined {
  const counts = ({ kind, status }: Approval): boolean => kind === 'approval' && status !== 'withdrawn';
  const keys = new Map(
    topLevelApprovals(after)
      .filter(counts)
      .map(({ id, items }) => [id, new Set(items.map(itemKey))]),
  );
  for (const approval of topLevelApprovals(before).filter(
    (one) => counts(one) && one.effectiveStatus === 'rejected',
  )) {
    const tops = reached(after, [approval], ({ parents }) => parents).flatMap(({ id }) => keys.get(id) ?? []);
    const lost = approval.items.find((item) => !tops.some((named) => named.has(itemKey(item))));
    if (lost)
      return `${approvalLabel(approval)} is rejected, and would no longer count for ${itemLabel(lost)}: name that item on its whole`;
  }
  return undefined;
}
