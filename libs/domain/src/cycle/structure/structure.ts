import type { Approval, Cycle, Relationship } from '../cycle.js';
import { findLoop, topologicalSort } from './graph.js';

/** An approval's node in the graph of its cycle. `index` is its position in `cycle.approvals`. */
export interface ApprovalNode {
  readonly id: string;
  readonly index: number;
  readonly children: ApprovalNode[];
  readonly parents: ApprovalNode[];
  readonly predecessors: ApprovalNode[];
  readonly successors: ApprovalNode[];
  readonly overruledBy: ApprovalNode[];
  readonly overrules: ApprovalNode[];
}

export interface Loop {
  /** `deadlock`: each waits for the next. `circular_status`: each takes its status from the next. */
  readonly kind: 'deadlock' | 'circular_status';
  readonly ids: readonly string[];
}

export interface Structure {
  readonly nodes: readonly ApprovalNode[];
  readonly byId: ReadonlyMap<string, ApprovalNode>;
  /**
   * Children before their parents, and overrulers before the approvals that they overrule. Omits nodes in or
   * behind a loop.
   */
  readonly bottomUp: readonly ApprovalNode[];
  readonly loop: Loop | null;
}

/** The input of `structureOf`. Cycles, drafts and views all have this shape. */
export interface Outline<One = Pick<Approval, 'id'>> {
  readonly approvals: readonly One[];
  readonly relationships: readonly Relationship[];
}

const cache = new WeakMap<readonly Relationship[], { structure: Structure; checked: Outline['approvals'] }>();

/**
 * The graph of a cycle's approvals. Cached for each list of relationships, since most commands leave that
 * list unchanged.
 */
export function structureOf(cycle: Outline): Structure {
  const { approvals, relationships } = cycle;
  const cached = cache.get(relationships);
  if (cached?.checked === approvals) return cached.structure;
  const fits =
    cached?.structure.nodes.length === approvals.length &&
    cached.structure.nodes.every(({ id, index }) => approvals[index]?.id === id);
  const structure = fits ? cached.structure : build(cycle);
  cache.set(relationships, { structure, checked: approvals });
  return structure;
}

export function nodeOf(cycle: Outline, { id }: Pick<Approval, 'id'>): ApprovalNode {
  const node = structureOf(cycle).byId.get(id);
  if (!node) throw new RangeError(`no approval '${id}' in this cycle`);
  return node;
}

export function approvalAt<One>(approvals: readonly One[], node: ApprovalNode): One {
  const approval = approvals[node.index];
  if (!approval) throw new RangeError(`no approval '${node.id}' in this cycle`);
  return approval;
}

/** The approvals that this one takes its effective status from: its children and overrulers. */
export function sourcesOf({ children, overruledBy }: ApprovalNode): ApprovalNode[] {
  return overruledBy.length > 0 ? [...children, ...overruledBy] : children;
}

/** The approvals that take their effective status from this one: its parents, and the approvals that it overrules. */
export function dependentsOf({ parents, overrules }: ApprovalNode): ApprovalNode[] {
  return [...parents, ...overrules];
}

/** The approvals that have no parent. They determine the status of the cycle and of its items. */
export function topLevelApprovals(cycle: Cycle): Approval[] {
  return structureOf(cycle)
    .nodes.filter((node) => node.parents.length === 0)
    .map((node) => approvalAt(cycle.approvals, node));
}

function build({ approvals, relationships }: Outline): Structure {
  const nodes = approvals.map(({ id }, index): ApprovalNode => ({
    id,
    index,
    children: [],
    parents: [],
    predecessors: [],
    successors: [],
    overruledBy: [],
    overrules: [],
  }));
  const byId = new Map<string, ApprovalNode>();
  for (const node of nodes) byId.set(node.id, node);
  if (relationships.length === 0) return { nodes, byId, bottomUp: nodes, loop: null };
  for (const { type, relating, related } of relationships) {
    const [from, to] = [byId.get(relating), byId.get(related)];
    if (!from || !to) continue;
    if (type === 'decomposition') link(from.children, to, to.parents, from);
    else if (type === 'sequence') link(from.successors, to, to.predecessors, from);
    else if (type === 'precedence') link(from.overruledBy, to, to.overrules, from);
  }
  const { order, unsorted } = topologicalSort(nodes, sourcesOf);
  const circular = findLoop(unsorted, sourcesOf).map(({ id }) => id);
  const loop: Loop | null =
    circular.length > 0 ? { kind: 'circular_status', ids: circular } : findDeadlock(nodes);
  return { nodes, byId, bottomUp: order, loop };
}

function link(forward: ApprovalNode[], to: ApprovalNode, backward: ApprovalNode[], from: ApprovalNode): void {
  forward.push(to);
  backward.push(from);
}

/**
 * Finds approvals that wait for each other. Each approval has two moments: it may begin, and it is done. It
 * may begin once its parents may and its predecessors are done; it is done after it has begun and its
 * children are done. A loop of moments is a deadlock.
 */
function findDeadlock(nodes: readonly ApprovalNode[]): Loop | null {
  const begins = (node: ApprovalNode): number => node.index * 2;
  const done = (node: ApprovalNode): number => node.index * 2 + 1;
  const needs = nodes.flatMap((node) => [
    [...node.parents.map(begins), ...node.predecessors.map(done)],
    [begins(node), ...node.children.map(done)],
  ]);
  const prerequisitesOf = (moment: number): number[] => needs[moment] ?? [];
  const moments = findLoop(topologicalSort([...needs.keys()], prerequisitesOf).unsorted, prerequisitesOf);
  const ids = [...new Set(moments.map((moment) => nodes[moment >> 1]?.id ?? ''))];
  return ids.length > 0 ? { kind: 'deadlock', ids } : null;
}

export function describeLoop({ kind, ids }: Loop): string {
  const shown = ids.length > 20 ? [...ids.slice(0, 20), `(${ids.length - 20} more)`] : ids;
  const path = [...shown, ids[0]].join(' -> ');
  return kind === 'deadlock'
    ? `a deadlock, in which each waits for the next: ${path}`
    : `a loop, in which each takes its status from the next: ${path}`;
}
