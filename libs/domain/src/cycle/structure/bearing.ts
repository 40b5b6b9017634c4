import { includesItem, type Item, type ItemRef } from '../../item.js';
import type { Cycle } from '../cycle.js';
import { decidedOverrulers } from '../status/roll-up.js';
import { reachable } from './graph.js';
import { approvalAt, structureOf, type ApprovalNode } from './structure.js';

/**
 * The approvals that bear on the items which the approvals in `naming` name: those themselves, their parents, the
 * steps before any of them, and the later steps and children that name no other item. `overrulersOf` says which
 * overrulers take part.
 */
export function bearingNodes(
  cycle: Cycle,
  naming: Iterable<ApprovalNode>,
  items: readonly ItemRef[],
  overrulersOf: (node: ApprovalNode) => readonly ApprovalNode[],
): Set<ApprovalNode> {
  const namesNoOther = (node: ApprovalNode): boolean => {
    const own = approvalAt(cycle.approvals, node).items;
    return own.length === 0 || own === items || items.some((item) => includesItem(own, item));
  };
  const above = reachable(naming, (node) => [...node.parents, ...overrulersOf(node)]);
  const after = reachable(above, (node) => [
    ...[...node.successors, ...node.children].filter(namesNoOther),
    ...overrulersOf(node),
  ]);
  const before = reachable(above, (node) => [
    ...node.predecessors,
    ...node.children.filter(namesNoOther),
    ...overrulersOf(node),
  ]);
  return new Set([...after, ...before]);
}

/** The approvals that name an item. */
export function nodesNaming(cycle: Cycle, item: ItemRef): ApprovalNode[] {
  return structureOf(cycle).nodes.filter((node) =>
    includesItem(approvalAt(cycle.approvals, node).items, item),
  );
}

/** The approvals that bear on no item by their relationships. Concessions are left out, since they release nothing. */
export function unplacedNodes(cycle: Cycle): ApprovalNode[] {
  const { nodes } = structureOf(cycle);
  const naming = nodes.filter((node) => {
    const { items, concession } = approvalAt(cycle.approvals, node);
    return items.length > 0 || concession;
  });
  if (naming.length === nodes.length) return [];
  const placed = bearingNodes(cycle, naming, [], ({ overruledBy }) => overruledBy);
  return nodes.filter((node) => !placed.has(node));
}

/** The approvals in `nodes` that count by their own effective status. What is beneath an overruled approval goes by that decision instead. */
export function countedNodes(cycle: Cycle, nodes: ReadonlySet<ApprovalNode>): ApprovalNode[] {
  const beneathOverruled = new Set<ApprovalNode>();
  const decidesForChildren = (node: ApprovalNode): boolean =>
    beneathOverruled.has(node) || decidedOverrulers(cycle, node).length > 0;
  for (const node of structureOf(cycle).bottomUp.toReversed()) {
    const parents = node.parents.filter((parent) => nodes.has(parent));
    if (parents.length > 0 && parents.every(decidesForChildren) && node.overrules.length === 0)
      beneathOverruled.add(node);
  }
  return [...nodes].filter((node) => !beneathOverruled.has(node));
}

/**
 * The children that decide an approval for its items though they name others, as the components of an assembly do. A
 * change notice has none: each of its children is for one of the notice's own items.
 */
export function componentSteps(
  cycle: Cycle,
  node: ApprovalNode,
  bearing: ReadonlySet<ApprovalNode>,
): ApprovalNode[] {
  const itemsAt = (one: ApprovalNode): readonly Item[] => approvalAt(cycle.approvals, one).items;
  const hasOwnStep = node.children.some((child) => bearing.has(child) && itemsAt(child).length > 0);
  if (hasOwnStep || itemsAt(node).length === 0) return [];
  return node.children.filter(
    (child) => !bearing.has(child) && !itemsAt(child).every((item) => includesItem(itemsAt(node), item)),
  );
}
