import { approvalLabel, type Cycle } from '../cycle/cycle.js';
import type { Reason } from '../cycle/status/blocking-reasons.js';
import { isPositive, type Status } from '../cycle/status/status.js';
import { approvalAt, type ApprovalNode } from '../cycle/structure/structure.js';

/**
 * One fact that bears on whether an item may ship. `status` is the best answer that the fact allows: `approved` or
 * `approved_with_concession` for a positive ground, `not_yet_approved` or `withdrawn` for an open one, and `rejected`
 * for a negative one. A `warning` is shown, and changes no answer.
 */
export interface Ground extends Reason {
  readonly status: Status | 'warning';
}

const WORST_FIRST = [
  'rejected',
  'withdrawn',
  'not_yet_approved',
  'approved_with_concession',
  'approved',
] as const;

/** The worst status among the grounds. No ground at all approves nothing. */
export function worstOf(grounds: readonly Ground[]): Status {
  return (
    WORST_FIRST.find((status) => grounds.some((ground) => ground.status === status)) ?? 'not_yet_approved'
  );
}

export function stopsShipping({ status }: Ground): boolean {
  return status !== 'warning' && !isPositive(status);
}

export function asOpen(reason: Reason): Ground {
  return { ...reason, status: 'not_yet_approved' };
}

/** A ground about one approval. `text` continues a sentence that starts with the approval's name. */
export function groundOn(
  cycle: Cycle,
  node: ApprovalNode,
  status: Ground['status'],
  code: string,
  text: string,
): Ground {
  return {
    status,
    code,
    message: `${approvalLabel(approvalAt(cycle.approvals, node))} ${text}`,
    cycleId: cycle.id,
    approvalId: node.id,
  };
}
