import { settleConcessions } from '../concession/review.js';
import type { Time } from '../../time.js';
import type { Approval, Cycle, Turn } from '../cycle.js';
import { rollUp } from './roll-up.js';
import { combineTopLevel, isPositive, type Status } from './status.js';
import { topLevelApprovals, structureOf } from '../structure/structure.js';
import { isOpen, signabilityAt, signabilityOf } from '../turns/signability.js';

/** Brings all that follows from a cycle's signatures and structure up to date: statuses, turns, stalling. */
export function recomputeDerivedState(cycle: Cycle, touched: readonly string[] | null, now: Time): Cycle {
  const rolled = rollUp(cycle, touched, now);
  const all = signabilityOf(rolled);
  const fresh: Turn = { since: now, version: cycle.version };
  const approvals = rolled.approvals.map((approval, index) =>
    withTurns(approval, isOpen(signabilityAt(all, index)), fresh),
  );
  const status = cycleStatus(rolled);
  const someonesTurn = approvals.some(({ approvers }) => approvers.some(({ turn }) => turn !== null));
  return settleConcessions(
    { ...rolled, approvals, status, stalled: status === 'not_yet_approved' && !someonesTurn },
    now,
  );
}

/** Statuses that go round in a loop cannot be checked, so they never add up to a release. */
function cycleStatus(cycle: Cycle): Status {
  const { loop } = structureOf(cycle);
  if (!loop) return combineTopLevel(topLevelApprovals(cycle));
  const status = combineTopLevel(cycle.approvals);
  return isPositive(status) ? 'not_yet_approved' : status;
}

function withTurns(approval: Approval, open: boolean, fresh: Turn): Approval {
  const approvers = approval.approvers.map((approver) => {
    const asked = open && approver.signature === null;
    return asked === (approver.turn !== null) ? approver : { ...approver, turn: asked ? fresh : null };
  });
  return approvers.every((approver, at) => approver === approval.approvers[at])
    ? approval
    : { ...approval, approvers };
}
