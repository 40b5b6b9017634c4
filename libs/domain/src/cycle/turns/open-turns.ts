import { itemKey, type Item } from '../../item.js';
import type { Time } from '../../time.js';
import { dueTimeOf } from './reminder-policy.js';
import type { Approval, Approver, Cycle, Turn } from '../cycle.js';
import { approvalAt, dependentsOf, structureOf, type Outline } from '../structure/structure.js';

export interface OpenTurn extends Turn {
  readonly approval: Approval;
  readonly approver: Approver;
  readonly dueAt: Time | null;
}

/** Identifies one turn permanently: a later turn of the same party on the same approval has another version. */
export interface TurnRef {
  readonly cycleId: string;
  readonly approvalId: string;
  readonly party: string;
  readonly version: number;
}

export function openTurnsOn(approval: Approval): OpenTurn[] {
  const open = new Map<string, OpenTurn>();
  for (const approver of approval.approvers) {
    const { turn, party } = approver;
    if (!turn || open.has(party.id)) continue;
    const { version, since } = turn;
    open.set(party.id, { version, since, approval, approver, dueAt: dueTimeOf(approval, since) });
  }
  return [...open.values()];
}

/** Finds an open turn. Undefined once the turn has ended. */
export function findTurn(cycle: Cycle | undefined, ref: TurnRef): OpenTurn | undefined {
  const approval = cycle?.approvals.find(({ id }) => id === ref.approvalId);
  return (
    approval &&
    openTurnsOn(approval).find(
      ({ approver, version }) => approver.party.id === ref.party && version === ref.version,
    )
  );
}

type WithItems = Outline<Pick<Approval, 'id' | 'items'>>;

/**
 * The items that an approver is asked about: the approval's own, or else those of the nearest approval with
 * items on each path through parents and overruled approvals.
 */
export function itemsInQuestion(cycle: WithItems, approval: Pick<Approval, 'id'>, max = Infinity): Item[] {
  const lists = [...nearestItems(cycle, approval)].map((items) => items.slice(0, max));
  if (lists.length < 2) return lists[0] ?? [];
  return [...new Map(lists.flat().map((item) => [itemKey(item), item])).values()].slice(0, max);
}

export function* nearestItems(
  cycle: WithItems,
  approval: Pick<Approval, 'id'>,
): Generator<readonly Item[], void> {
  const node = structureOf(cycle).byId.get(approval.id);
  const upwards = new Set(node && [node]);
  for (const one of upwards) {
    const { items } = approvalAt(cycle.approvals, one);
    if (items.length > 0) yield items;
    else for (const above of dependentsOf(one)) upwards.add(above);
  }
}
