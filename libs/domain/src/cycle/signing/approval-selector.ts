import { includesItem, itemLabel, type ItemRef } from '../../item.js';
import { refuse, type Refusal } from '../../refusal.js';
import type { ApprovalRef, Cycle } from '../cycle.js';

/** Identifies an approval by its item and purpose, for systems that do not know Countersign's ids. */
export interface ApprovalSelector extends Partial<ApprovalRef> {
  readonly item: ItemRef;
  readonly purpose?: string;
}

/**
 * Finds the one approval that a selector matches. Several matches are refused, so that a signature is never
 * placed by a guess.
 */
export function selectApproval(cycles: readonly Cycle[], selector: ApprovalSelector): ApprovalRef | Refusal {
  const { item, purpose } = selector;
  const fits = (wanted: string | undefined, found: string | null): boolean =>
    wanted === undefined || wanted === found;
  const [only, ...others] = cycles
    .filter(({ id }) => fits(selector.cycleId, id))
    .flatMap((cycle) =>
      cycle.approvals
        .filter(
          (approval) =>
            fits(selector.approvalId, approval.id) &&
            fits(purpose, approval.purpose) &&
            includesItem(approval.items, item),
        )
        .map(({ id }) => ({ cycleId: cycle.id, approvalId: id })),
    );
  const what = `${itemLabel(item)}${purpose === undefined ? '' : ` for '${purpose}'`}`;
  if (!only) return refuse('unknown_approval', `no approval names ${what}`);
  return others.length === 0
    ? only
    : refuse(
        'ambiguous_approval',
        `${others.length + 1} approvals name ${what}: give a purpose, or cycleId and approvalId`,
      );
}
