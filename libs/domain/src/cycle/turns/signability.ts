import type { Cycle } from '../cycle.js';
import { overrulingApprovals, verdictOf } from '../status/roll-up.js';
import { isDecided, isPositive } from '../status/status.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';

/**
 * Whether an approval can be signed. `signabilityOf` returns one for each approval, in the order of
 * `cycle.approvals`.
 */
export interface Signability {
  /** True if the approval or an ancestor is withdrawn. */
  readonly withdrawn: boolean;
  /** True if the approval is not rejected or withdrawn, and is top-level, has an active parent or is an appeal. */
  readonly active: boolean;
  /** True if the approval is active, not overruled, and decided neither by its own signatures nor by its file. */
  readonly needsSignatures: boolean;
  /** The ids of the incomplete predecessors of the approval and of its ancestors. */
  readonly blockedBy: readonly string[];
}

const NONE: readonly string[] = [];
const CLOSED: Signability = { withdrawn: false, active: false, needsSignatures: false, blockedBy: NONE };

export function signabilityOf(cycle: Cycle): Signability[] {
  const { bottomUp, loop } = structureOf(cycle);
  const found = cycle.approvals.map(() => CLOSED);
  if (loop) return found;
  for (const node of bottomUp.toReversed()) {
    const approval = approvalAt(cycle.approvals, node);
    const parents = node.parents.map(({ index }) => found[index] ?? CLOSED);
    const withdrawn = approval.status === 'withdrawn' || parents.some((parent) => parent.withdrawn);
    const allowedByParents =
      parents.length === 0 || parents.some((parent) => parent.active) || isAppeal(cycle, node);
    const active = approval.status !== 'rejected' && !withdrawn && allowedByParents;
    // AP203 files say 'approved' and give no sign-off dates. No one is asked to sign an approval that its file has
    // decided.
    const decidedInFile = approval.statusFromFile && isDecided(approval.status);
    const needsSignatures =
      active &&
      !decidedInFile &&
      overrulingApprovals(cycle.approvals, node).length === 0 &&
      verdictOf(approval) === 'not_yet_approved';
    found[node.index] = {
      withdrawn,
      active,
      needsSignatures,
      blockedBy: blockers(cycle, node, parents),
    };
  }
  return found;
}

export function signabilityAt(all: readonly Signability[], index: number): Signability {
  return all[index] ?? CLOSED;
}

export function isOpen({ needsSignatures, blockedBy }: Signability): boolean {
  return needsSignatures && blockedBy.length === 0;
}

function isAppeal(cycle: Cycle, node: ApprovalNode): boolean {
  return node.overrules.some((other) => approvalAt(cycle.approvals, other).status === 'rejected');
}

/**
 * True if a predecessor no longer blocks its successor: it is positive, or it is rejected and the successor
 * is its appeal.
 */
function isCompleteFor(cycle: Cycle, predecessor: ApprovalNode, successor: ApprovalNode): boolean {
  const { status, effectiveStatus } = approvalAt(cycle.approvals, predecessor);
  return isPositive(effectiveStatus) || (status === 'rejected' && successor.overrules.includes(predecessor));
}

function blockers(cycle: Cycle, node: ApprovalNode, parents: readonly Signability[]): readonly string[] {
  const own = node.predecessors
    .filter((predecessor) => !isCompleteFor(cycle, predecessor, node))
    .map(({ id }) => id);
  if (own.length === 0 && parents.length <= 1) return parents[0]?.blockedBy ?? NONE;
  return [...new Set([...own, ...parents.flatMap((parent) => parent.blockedBy)])];
}
