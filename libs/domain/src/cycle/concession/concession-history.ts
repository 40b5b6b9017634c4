import type { Actor, Command } from '../commands.js';
import type { Cycle } from '../cycle.js';
import { evolve } from '../evolve.js';
import { includesItem, type Item, type ItemRef } from '../../item.js';
import { startOf, type Time } from '../../time.js';
import { concessionsIn, isGranted, type ConcessionInCycle } from './coverage.js';

/** These change no status, and a concession can have thousands of them. */
const STATUS_NEUTRAL_COMMANDS: readonly Command['type'][] = ['use', 'evaluate', 'review'];

const keyOf = (...parts: string[]): string => JSON.stringify(parts);

/** What only their histories tell of concessions. It is told each accepted command of a cycle, in order. */
export class ConcessionHistory {
  private readonly states = new Map<string, Cycle>();
  /** Each list of items that a concession has been granted for, and the time of the last command that found it so. */
  private readonly granted = new Map<string, Map<readonly Item[], Time>>();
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
  }

  wasGranted({ cycle, approval }: ConcessionInCycle): boolean {
    return this.granted.has(keyOf(cycle.id, approval.id));
  }

  /** Whether it was granted for the item at that time or later. With no time, ever. */
  wasGrantedFor(item: ItemRef, since: Time | null, { cycle, approval }: ConcessionInCycle): boolean {
    return [...(this.granted.get(keyOf(cycle.id, approval.id)) ?? [])].some(
      ([items, until]) => (since === null || startOf(since) <= startOf(until)) && includesItem(items, item),
    );
  }

  wasUsedForLot(lot: string, { cycle, approval }: ConcessionInCycle): boolean {
    return this.usedLots.has(keyOf(cycle.id, approval.id, lot));
  }
}
