/**
 * Orders nodes so that each follows its prerequisites, without recursion. Nodes that are in a loop, or depend
 * on one, are `unsorted`.
 */
export function topologicalSort<Node>(
  nodes: readonly Node[],
  prerequisitesOf: (node: Node) => readonly Node[],
): { order: Node[]; unsorted: Node[] } {
  const waitingFor = new Map<Node, number>();
  const neededBy = new Map<Node, Node[]>();
  const order: Node[] = [];
  for (const node of nodes) {
    const needs = prerequisitesOf(node);
    if (needs.length === 0) order.push(node);
    else waitingFor.set(node, needs.length);
    for (const need of needs) {
      const others = neededBy.get(need);
      if (others) others.push(node);
      else neededBy.set(need, [node]);
    }
  }
  for (const done of order) {
    for (const node of neededBy.get(done) ?? []) {
      const left = (waitingFor.get(node) ?? 0) - 1;
      if (left > 0) waitingFor.set(node, left);
      else if (waitingFor.delete(node)) order.push(node);
    }
  }
  return { order, unsorted: [...waitingFor.keys()] };
}

/**
 * Finds one loop among the nodes that `topologicalSort` left unsorted; each node in it needs the next. Empty
 * if there are none.
 */
export function findLoop<Node>(
  unsorted: readonly Node[],
  prerequisitesOf: (node: Node) => readonly Node[],
): Node[] {
  const stuck = new Set(unsorted);
  const path = new Set<Node>();
  let node = unsorted[0];
  while (node !== undefined && !path.has(node)) {
    path.add(node);
    node = prerequisitesOf(node).find((need) => stuck.has(need));
  }
  const nodes = [...path];
  return node === undefined ? [] : nodes.slice(nodes.indexOf(node));
}

/** The starting nodes, and every node that can be reached from them. */
export function reachable<Node>(starts: Iterable<Node>, next: (node: Node) => readonly Node[]): Set<Node> {
  const found = new Set(starts);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}
