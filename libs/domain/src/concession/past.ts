import type { Actor, Command } from '../cycle/commands.js';
import type { Cycle } from '../cycle/cycle.js';
import { evolve } from '../cycle/evolve.js';
import type { Time } from '../time.js';
import { concessionsIn, isGranted, type Held } from './coverage.js';

/** These change no status, and a concession can have thousands of them. */
const LEAVE_STATUSES: readonly Command['type'][] = ['use', 'evaluate', 'review'];

const keyOf = (...parts: string[]): string => JSON.stringify(parts);

/** What only their histories tell of concessions. It is told each accepted command of a cycle, in order. */
export class Past {
  private readonly states = new Map<string, Cycle>();
  private readonly granted = new Set<string>();
  private readonly draws = new Set<string>();

  add(cycleId: string, command: Command, actor: Actor, at: Time): void {
    if (command.type === 'use' && command.lot !== undefined)
      this.draws.add(keyOf(cycleId, command.approvalId, command.lot));
    if (LEAVE_STATUSES.includes(command.type)) return;
    const cycle = evolve(this.states.get(cycleId) ?? null, command, actor, at);
    this.states.set(cycleId, cycle);
    for (const { approval } of concessionsIn([cycle]).filter(isGranted))
      this.granted.add(keyOf(cycleId, approval.id));
  }

  wasGranted({ cycle, approval }: Held): boolean {
    return this.granted.has(keyOf(cycle.id, approval.id));
  }

  hasDrawn(lot: string, { cycle, approval }: Held): boolean {
    return this.draws.has(keyOf(cycle.id, approval.id, lot));
  }
}
