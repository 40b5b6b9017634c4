import type { Approval, ApprovalRef, Cycle } from '../cycle/cycle.js';
import { reachable } from '../cycle/graph.js';
import { isPositive } from '../cycle/status.js';
import { approvalAt, structureOf } from '../cycle/structure.js';

/**
 * The concessions that an approval rests on: those that are granted among its parts and what overrules them, and
 * those that any of their signatures, or its own, name.
 */
export function reliedOnBy(cycle: Cycle, approval: Approval): ApprovalRef[] {
  const top = approval.status === 'withdrawn' ? undefined : structureOf(cycle).byId.get(approval.id);
  const behind = [...reachable(top ? [top] : [], ({ parts, outrankers }) => [...parts, ...outrankers])].map(
    (node) => approvalAt(cycle.approvals, node),
  );
  const within = behind
    .filter(
      ({ id, kind, effectiveStatus }) =>
        kind === 'concession' && id !== approval.id && isPositive(effectiveStatus),
    )
    .map(({ id }) => ({ cycleId: cycle.id, approvalId: id }));
  const named = behind
    .filter(
      ({ status, effectiveStatus }) => status === 'approved_with_concession' && effectiveStatus === status,
    )
    .flatMap(({ approvers }) => approvers.flatMap(({ signature }) => signature?.concession ?? []));
  return [...within, ...named];
}

/** The ids of the cycles whose concessions any signature in these names. */
export function cyclesReliedOn(cycles: readonly Cycle[]): string[] {
  const approvers = cycles.flatMap(({ approvals }) => approvals.flatMap((approval) => approval.approvers));
  return [...new Set(approvers.flatMap(({ signature }) => signature?.concession?.cycleId ?? []))];
}
