import type { Cycle } from './cycle.js';
import { overriders, verdictOf } from './roll-up.js';
import { isDecided, isPositive } from './status.js';
import { approvalAt, structureOf, type Node } from './structure.js';

/** Whether an approval can be signed, by its position in `cycle.approvals`. */
export interface Standing {
  /** It, or an ancestor, is withdrawn. */
  readonly withdrawn: boolean;
  readonly live: boolean;
  readonly wanted: boolean;
  /** The incomplete predecessors of itself and of its ancestors. */
  readonly blockedBy: readonly string[];
}

const NONE: readonly string[] = [];
const CLOSED: Standing = { withdrawn: false, live: false, wanted: false, blockedBy: NONE };

export function standings(cycle: Cycle): Standing[] {
  const { bottomUp, loop } = structureOf(cycle);
  const found = cycle.approvals.map(() => CLOSED);
  if (loop) return found;
  for (const node of bottomUp.toReversed()) {
    const approval = approvalAt(cycle.approvals, node);
    const parents = node.parents.map(({ index }) => found[index] ?? CLOSED);
    const withdrawn = approval.status === 'withdrawn' || parents.some((parent) => parent.withdrawn);
    const held = parents.length === 0 || parents.some((parent) => parent.live) || isAppeal(cycle, node);
    const live = approval.status !== 'rejected' && !withdrawn && held;
    // AP203 files say 'approved' and give no sign-off dates. No one is asked to sign what is already decided.
    const decidedInFile = approval.statusFromFile && isDecided(approval.status);
    const wanted =
      live &&
      !decidedInFile &&
      overriders(cycle.approvals, node).length === 0 &&
      verdictOf(approval) === 'not_yet_approved';
    found[node.index] = { withdrawn, live, wanted, blockedBy: blockers(cycle, node, parents) };
  }
  return found;
}

export function standingAt(all: readonly Standing[], index: number): Standing {
  return all[index] ?? CLOSED;
}

export function isOpen({ wanted, blockedBy }: Standing): boolean {
  return wanted && blockedBy.length === 0;
}

function isAppeal(cycle: Cycle, node: Node): boolean {
  return node.outranked.some((other) => approvalAt(cycle.approvals, other).status === 'rejected');
}

/** For the appeal against it, a predecessor is also complete once it is rejected. */
function isCompleteFor(cycle: Cycle, predecessor: Node, successor: Node): boolean {
  const { status, effectiveStatus } = approvalAt(cycle.approvals, predecessor);
  return isPositive(effectiveStatus) || (status === 'rejected' && successor.outranked.includes(predecessor));
}

function blockers(cycle: Cycle, node: Node, parents: readonly Standing[]): readonly string[] {
  const own = node.predecessors
    .filter((predecessor) => !isCompleteFor(cycle, predecessor, node))
    .map(({ id }) => id);
  if (own.length === 0 && parents.length <= 1) return parents[0]?.blockedBy ?? NONE;
  return [...new Set([...own, ...parents.flatMap((parent) => parent.blockedBy)])];
}
