import type { Actor, Command } from '../cycle/commands.js';
import type { Cycle } from '../cycle/cycle.js';
import { evolve } from '../cycle/evolve.js';
import { includesItem, type Item, type ItemRef } from '../item.js';
import type { Time } from '../time.js';
import { concessionsIn, isGranted, type Held } from './coverage.js';

/** These change no status, and a concession can have thousands of them. */
const LEAVE_STATUSES: readonly Command['type'][] = ['use', 'evaluate', 'review'];

const keyOf = (...parts: string[]): string => JSON.stringify(parts);

/** What only their histories tell of concessions. It is told each accepted command of a cycle, in order. */
export class Past {
  private readonly states = new Map<string, Cycle>();
  /** Each list of items that a concession has been granted for. */
  private readonly granted = new Map<string, Set<readonly Item[]>>();
  private readonly draws = new Set<string>();

  add(cycleId: string, command: Command, actor: Actor, at: Time): void {
    if (command.type === 'use' && command.lot !== undefined)
      this.draws.add(keyOf(cycleId, command.approvalId, command.lot));
    if (LEAVE_STATUSES.includes(command.type)) return;
    const cycle = evolve(this.states.get(cycleId) ?? null, command, actor, at);
    this.states.set(cycleId, cycle);
    for (const { approval } of concessionsIn([cycle]).filter(isGranted)) {
      const key = keyOf(cycleId, approval.id);
      this.granted.set(key, (this.granted.get(key) ?? new Set<readonly Item[]>()).add(approval.items));
    }
  }

  wasGranted({ cycle, approval }: Held): boolean {
    return this.granted.has(keyOf(cycle.id, approval.id));
  }

  wasGrantedFor(item: ItemRef, { cycle, approval }: Held): boolean {
    return [...(this.granted.get(keyOf(cycle.id, approval.id)) ?? [])].some((items) =>
      includesItem(items, item),
    );
  }

  hasDrawn(lot: string, { cycle, approval }: Held): boolean {
    return this.draws.has(keyOf(cycle.id, approval.id, lot));
  }
}
