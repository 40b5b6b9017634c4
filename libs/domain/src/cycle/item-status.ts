import { isSameItem, itemLabel, type ItemRef } from '../item.js';
import { approvalLabel, type Approval, type Cycle } from './cycle.js';
import { obstaclesIn, type Reason } from './obstacles.js';
import { combineStanding, isPositive, type Status } from './status.js';
import { parentless, structureOf } from './structure.js';

export interface ItemStatus {
  readonly status: Status;
  readonly reasons: readonly Reason[];
}

/** An approval that counts towards an item's status. */
export interface Counted {
  readonly cycle: Cycle;
  readonly approval: Approval;
}

export function names(approval: Approval, item: ItemRef): boolean {
  return approval.items.some((named) => isSameItem(named, item));
}

/** A CAD exporter wrote it, and no one has signed it here. */
export function isBoilerplate({ approvers }: Approval): boolean {
  return (
    approvers.length > 0 &&
    approvers.every(
      ({ party, signature }) => party.placeholder && (!signature || signature.channel === 'file'),
    )
  );
}

/** The parentless approvals that name the item, concessions aside. In a loop, none can be told to be on top. */
export function approvalsOfItem(cycles: readonly Cycle[], item: ItemRef): Counted[] {
  return cycles.flatMap((cycle) =>
    (structureOf(cycle).loop ? cycle.approvals : parentless(cycle))
      .filter((approval) => approval.kind === 'approval' && names(approval, item))
      .map((approval) => ({ cycle, approval })),
  );
}

/** What the approvals of an item add up to, across cycles. Boilerplate can hold an item back, but never release it. */
export function approvalStatusOf(cycles: readonly Cycle[], item: ItemRef): ItemStatus {
  const all = approvalsOfItem(cycles, item);
  const isHollow = ({ approval }: Counted): boolean =>
    isPositive(approval.status) &&
    isPositive(approval.effectiveStatus) &&
    approval.statusFromFile &&
    isBoilerplate(approval);
  const counted = all.filter((one) => !isHollow(one));
  const status = combineStanding(counted.map(asCounted));
  if (isPositive(status)) return { status, reasons: [] };
  const reasons: Reason[] = [];
  for (const cycle of new Set(counted.map((one) => one.cycle))) {
    const own = counted.filter(
      (one) => one.cycle === cycle && (status === 'withdrawn' || one.approval.status !== 'withdrawn'),
    );
    if (own.length > 0)
      reasons.push(
        ...obstaclesIn(
          cycle,
          own.map(({ approval }) => approval),
        ),
      );
  }
  for (const { cycle, approval } of counted.length === 0 ? all : []) {
    const message = `${approvalLabel(approval)} says 'approved', but it is a CAD exporter's boilerplate, which no one signed`;
    reasons.push({ code: 'placeholder_approver', message, cycleId: cycle.id, approvalId: approval.id });
  }
  if (all.length === 0)
    reasons.push({ code: 'no_approval', message: `no approval names ${itemLabel(item)}` });
  return { status, reasons };
}

function asCounted({ cycle, approval }: Counted): Pick<Approval, 'status' | 'effectiveStatus'> {
  const unsound = structureOf(cycle).loop !== null && isPositive(approval.effectiveStatus);
  return unsound ? { status: approval.status, effectiveStatus: 'not_yet_approved' } : approval;
}
