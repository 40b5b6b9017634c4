import type { Actor, Command } from '../cycle/commands.js';
import { concessionsIn, isGranted, type ConcessionInCycle } from '../cycle/concession/coverage.js';
import type { Cycle } from '../cycle/cycle.js';
import { evolve } from '../cycle/evolve.js';
import { includesItem, type Item, type ItemRef } from '../item.js';
import { startOf, type Time } from '../time.js';
import { grantGaps } from './concessions/grant.js';

/** Commands that change no status. They are not replayed, since a concession can have thousands of them. */
const STATUS_NEUTRAL_COMMANDS: readonly Command['type'][] = ['use', 'evaluate', 'review'];

const keyOf = (...parts: string[]): string => JSON.stringify(parts);

/**
 * Facts about concessions that only the cycles' histories hold, such as whether one was ever granted. Call
 * `add` with each accepted command of a cycle, in order.
 */
export class ConcessionHistory {
  private readonly states = new Map<string, Cycle>();
  /**
   * For each concession: every list of items that it was granted for, with the time of the last command at
   * which it was.
   */
  private readonly granted = new Map<string, Map<readonly Item[], Time>>();
  /** For each concession: the items that it has restricted since it was last granted in full. */
  private readonly restricted = new Map<string, readonly Item[]>();
  private readonly usedLots = new Set<string>();

  add(cycleId: string, command: Command, actor: Actor, at: Time): void {
    if (command.type === 'use' && command.lot !== undefined)
      this.usedLots.add(keyOf(cycleId, command.approvalId, command.lot));
    if (STATUS_NEUTRAL_COMMANDS.includes(command.type)) return;
    const before = this.states.get(cycleId) ?? null;
    const cycle = evolve(before, command, actor, at);
    this.states.set(cycleId, cycle);
    for (const { approval } of concessionsIn(before ? [before, cycle] : [cycle]).filter(isGranted)) {
      const key = keyOf(cycleId, approval.id);
      this.granted.set(
        key,
        (this.granted.get(key) ?? new Map<readonly Item[], Time>()).set(approval.items, at),
      );
    }
    for (const entry of concessionsIn([cycle]).filter(isGranted)) {
      const key = keyOf(cycleId, entry.approval.id);
      const earlier =
        grantGaps(entry, { at, cycles: [cycle] }).length === 0 ? [] : (this.restricted.get(key) ?? []);
      this.restricted.set(key, [...new Set([...earlier, ...entry.concession.terms.restrictedItems])]);
    }
  }

  wasGranted({ cycle, approval }: ConcessionInCycle): boolean {
    return this.granted.has(keyOf(cycle.id, approval.id));
  }

  /** True if a granted concession restricted the item, and no granted amendment has dropped that restriction. */
  hasRestricted(item: ItemRef, { cycle, approval }: ConcessionInCycle): boolean {
    return includesItem(this.restricted.get(keyOf(cycle.id, approval.id)) ?? [], item);
  }

  /** True if the concession was granted for the item at `since` or later. If `since` is null, at any time. */
  wasGrantedFor(item: ItemRef, since: Time | null, { cycle, approval }: ConcessionInCycle): boolean {
    return [...(this.granted.get(keyOf(cycle.id, approval.id)) ?? [])].some(
      ([items, until]) => (since === null || startOf(since) <= startOf(until)) && includesItem(items, item),
    );
  }

  wasUsedForLot(lot: string, { cycle, approval }: ConcessionInCycle): boolean {
    return this.usedLots.has(keyOf(cycle.id, approval.id, lot));
  }
}
