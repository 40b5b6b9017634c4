import type { Time } from '../../time.js';
import type { Cycle } from '../cycle.js';

/** Withdraws these approvals. Their signatures stay. */
export function withdraw(
  cycle: Cycle,
  approvalIds: readonly string[],
  now: Time,
): { cycle: Cycle; touched: string[] } {
  const ids = new Set(approvalIds);
  const withdrawn = {
    status: 'withdrawn',
    effectiveStatus: 'withdrawn',
    statusAt: now,
    statusFromFile: false,
  } as const;
  const approvals = cycle.approvals.map((approval) =>
    ids.has(approval.id) ? { ...approval, ...withdrawn } : approval,
  );
  return { cycle: { ...cycle, approvals }, touched: [...ids] };
}

/** Withdraws every approval that is not withdrawn yet. */
export function cancel(cycle: Cycle, now: Time): { cycle: Cycle; touched: string[] } {
  return withdraw(
    cycle,
    cycle.approvals.filter(({ status }) => status !== 'withdrawn').map(({ id }) => id),
    now,
  );
}
