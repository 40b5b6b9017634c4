import { refreshConcessions } from '../concession/review.js';
import type { Time } from '../../time.js';
import type { Approval, Cycle, Turn } from '../cycle.js';
import { rollUp } from './roll-up.js';
import { combineTopLevel, isPositive, type Status } from './status.js';
import { topLevelApprovals, structureOf } from '../structure/structure.js';
import { isOpen, signabilityAt, signabilityOf } from '../turns/signability.js';

/**
 * Recomputes everything that follows from a cycle's signatures and structure: statuses, turns, `stalled` and
 * concession coverage.
 */
export function recomputeDerivedState(cycle: Cycle, touched: readonly string[] | null, now: Time): Cycle {
  const rolledUp = rollUp(cycle, touched, now);
  const signabilities = signabilityOf(rolledUp);
  const newTurn: Turn = { since: now, version: cycle.version };
  const approvals = rolledUp.approvals.map((approval, index) =>
    withTurns(approval, isOpen(signabilityAt(signabilities, index)), newTurn),
  );
  const status = cycleStatus(rolledUp);
  const someonesTurn = approvals.some(({ approvers }) => approvers.some(({ turn }) => turn !== null));
  return refreshConcessions(
    { ...rolledUp, approvals, status, stalled: status === 'not_yet_approved' && !someonesTurn },
    now,
  );
}

/**
 * The combined status of the top-level approvals. A cycle with a loop is never positive, since its statuses
 * cannot be checked.
 */
function cycleStatus(cycle: Cycle): Status {
  const { loop } = structureOf(cycle);
  if (!loop) return combineTopLevel(topLevelApprovals(cycle));
  const status = combineTopLevel(cycle.approvals);
  return isPositive(status) ? 'not_yet_approved' : status;
}

function withTurns(approval: Approval, open: boolean, newTurn: Turn): Approval {
  const approvers = approval.approvers.map((approver) => {
    const asked = open && approver.signature === null;
    return asked === (approver.turn !== null) ? approver : { ...approver, turn: asked ? newTurn : null };
  });
  return approvers.every((approver, at) => approver === approval.approvers[at])
    ? approval
    : { ...approval, approvers };
}
