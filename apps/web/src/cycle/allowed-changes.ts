import type { User } from '#contracts';
import { isPositive } from '#domain/browser';
import type { Approval, Cycle } from '../api/client.js';
import { hasRole } from '../api/session.js';
import { parentsOf } from './hierarchy.js';

export function mayChange(user: User, cycle: Cycle): boolean {
  return hasRole(user, 'quality') || (hasRole(user, 'requester') && cycle.requester === user.id);
}

/** False for a cycle with a loop, whose approvals can only be withdrawn. */
export function mayEdit(user: User, cycle: Cycle): boolean {
  return mayChange(user, cycle) && !cycle.reasons.some(({ code }) => code === 'invalid_structure');
}

/** Under separation of duties, only a quality user may withdraw the last step that keeps a cycle from being approved. */
export function mayWithdraw(user: User, cycle: Cycle, approval: Approval): boolean {
  if (!mayChange(user, cycle) || approval.status === 'withdrawn') return false;
  if (hasRole(user, 'quality') || !cycle.separationOfDuties || isPositive(cycle.status)) return true;
  const roots = cycle.approvals.filter(
    ({ id, status }) => status !== 'withdrawn' && parentsOf(cycle, id).length === 0,
  );
  const open = roots.filter(({ effectiveStatus }) => !isPositive(effectiveStatus));
  return (
    roots.length === 1 || open.length !== 1 || open[0] !== approval || approval.effectiveStatus === 'rejected'
  );
}

/** Only a quality user may replace a file's rejection with signatures that approve. */
export function mayRecompute(user: User, cycle: Cycle, approval: Approval): boolean {
  const clearsRejection = approval.status === 'rejected' && approvalsGiven(approval) >= approval.quorum;
  return mayEdit(user, cycle) && approval.statusFromFile && (hasRole(user, 'quality') || !clearsRejection);
}

/**
 * Only a quality user may remove the last open approver under separation of duties, or in a later round, which may
 * follow a rejection. The only approver is reassigned instead.
 */
export function mayRemoveApprover(user: User, cycle: Cycle, approval: Approval): boolean {
  const others = approval.approvers.length - 1;
  if (!mayEdit(user, cycle) || others === 0) return false;
  const approvesStep = !isPositive(approval.status) && approvalsGiven(approval) === others;
  return hasRole(user, 'quality') || !approvesStep || (!cycle.separationOfDuties && approval.round === 1);
}

function approvalsGiven({ approvers }: Approval): number {
  return approvers.filter(({ decision }) => decision && decision !== 'reject').length;
}
