import { includesItem, isSameItem, itemKey, itemLabel, type ItemRef } from '../../item.js';
import { refuse, type Refusal } from '../../refusal.js';
import { startOf } from '../../time.js';
import type { SignOff } from '../commands.js';
import { approvalLabel, itemsNamedIn, type ApprovalRef, type Cycle } from '../cycle.js';
import { isSamePurpose } from '../purpose.js';
import { bearingNodes, nodesNaming, unplacedNodes } from '../structure/bearing.js';
import { approvalAt, type ApprovalNode } from '../structure/structure.js';
import { signabilityAt, signabilityOf } from '../turns/signability.js';

/** Identifies an approval by its item and purpose, for systems that do not know Countersign's ids. */
export interface ApprovalSelector extends Partial<ApprovalRef> {
  readonly item: ItemRef;
  readonly purpose?: string;
}

/** The approvals that are about an item: those that name it, and the steps around them that name none. */
function nodesAbout(cycle: Cycle, item: ItemRef): ApprovalNode[] {
  const bearing = bearingNodes(cycle, nodesNaming(cycle, item), [item], ({ overruledBy }) => overruledBy);
  return [...bearing].filter((node) => {
    const { items } = approvalAt(cycle.approvals, node);
    return items.length === 0 || includesItem(items, item);
  });
}

/**
 * Finds the one approval that a selector matches. One that still takes signatures goes before those that are closed.
 * Several such are refused, so that a signature is never placed by a guess.
 */
export function selectApproval(
  cycles: readonly Cycle[],
  selector: ApprovalSelector,
  approver: string,
): ApprovalRef | Refusal {
  const { item, purpose, cycleId, approvalId } = selector;
  const matches = cycles
    .filter(({ id }) => (cycleId ?? id) === id)
    .flatMap((cycle) => {
      const nodes = nodesAbout(cycle, item).filter(({ id }) => (approvalId ?? id) === id);
      const signabilities = nodes.length > 0 ? signabilityOf(cycle) : [];
      return nodes.map((node) => {
        const approval = approvalAt(cycle.approvals, node);
        const isLive =
          signabilityAt(signabilities, node.index).needsSignatures && approval.approvers.length > 0;
        return {
          cycle,
          approval,
          isLive,
          inherits: approval.items.length === 0,
          asksApprover: approval.approvers.some(({ party }) => party.id === approver),
        };
      });
    })
    .filter(({ approval }) => purpose === undefined || isSamePurpose(purpose, approval.purpose));
  // With no purpose, every step of a cycle is about its item, and only the approver tells them apart.
  const byApprover =
    purpose === undefined && matches.some(({ inherits, asksApprover }) => inherits && asksApprover);
  const fitting = matches.filter(({ inherits, asksApprover }) =>
    byApprover ? asksApprover : purpose !== undefined || !inherits,
  );
  const live = fitting.filter(({ isLive }) => isLive);
  const what = `${itemLabel(item)}${purpose === undefined ? '' : ` for '${purpose}'`}`;
  if (live.length > 1)
    return refuse(
      'ambiguous_approval',
      `${live.length} approvals name ${what}: give a purpose, or cycleId and approvalId`,
    );
  // If all are closed, the latest gives the refusal.
  const chosen =
    live[0] ??
    fitting
      .toSorted((one, other) => startOf(one.cycle.createdAt ?? '') - startOf(other.cycle.createdAt ?? ''))
      .at(-1);
  return chosen
    ? { cycleId: chosen.cycle.id, approvalId: chosen.approval.id }
    : refuse('unknown_approval', `no approval names ${what}`);
}

/** Refuses a sign-off that names an approval by its ids, and gives an item or a purpose that is not that approval's. */
export function checkExpected(cycle: Cycle, node: ApprovalNode, { expected }: SignOff): Refusal | undefined {
  if (!expected) return undefined;
  const approval = approvalAt(cycle.approvals, node);
  const { item, purpose } = expected;
  const mismatch = (what: string): Refusal =>
    refuse(
      'approval_mismatch',
      `${approvalLabel(approval)} is not for ${what}: check cycleId and approvalId`,
    );
  if (purpose !== undefined && !isSamePurpose(purpose, approval.purpose)) return mismatch(`'${purpose}'`);
  if (!item) return undefined;
  // The ids already say which version is meant, if the sender gives none.
  const meant = itemsNamedIn(cycle).filter((one) =>
    isSameItem(one, { id: item.id, version: item.version ?? one.version }),
  );
  const isAbout = [...new Map(meant.map((one) => [itemKey(one), one])).values()].some(
    (one) => nodesAbout(cycle, one).includes(node) || unplacedNodes(cycle).includes(node),
  );
  return isAbout ? undefined : mismatch(itemLabel(item));
}
