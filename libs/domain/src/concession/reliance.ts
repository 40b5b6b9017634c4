import type { Approval, ApprovalRef, Cycle } from '../cycle/cycle.js';
import { reachable } from '../cycle/graph.js';
import { approvalAt, structureOf } from '../cycle/structure.js';

/** The concessions that the signatures behind an approval name: its own, its parts', and those of what overrules them. */
export function namedBehind(cycle: Cycle, approval: Approval): ApprovalRef[] {
  const top = approval.status === 'withdrawn' ? undefined : structureOf(cycle).byId.get(approval.id);
  return [...reachable(top ? [top] : [], ({ parts, outrankers }) => [...parts, ...outrankers])]
    .map((node) => approvalAt(cycle.approvals, node))
    .filter(
      ({ status, effectiveStatus }) => status === 'approved_with_concession' && effectiveStatus === status,
    )
    .flatMap(({ approvers }) => approvers.flatMap(({ signature }) => signature?.concession ?? []));
}

/** The ids of the cycles whose concessions any signature in these names. */
export function cyclesReliedOn(cycles: readonly Cycle[]): string[] {
  const approvers = cycles.flatMap(({ approvals }) => approvals.flatMap((approval) => approval.approvers));
  return [...new Set(approvers.flatMap(({ signature }) => signature?.concession?.cycleId ?? []))];
}
