import type { CycleView, Reason } from '#domain';
import { cycleTree } from './cycle-tree.js';
import { json, colorize, escapeControls, print } from './terminal.js';

export function reasonLines(reasons: readonly Reason[]): string[] {
  return reasons.map(
    ({ message, cycleId }) =>
      `  - ${escapeControls(message)}${cycleId === undefined ? '' : colorize('dim', `  ${escapeControls(cycleId)}`)}`,
  );
}

export function printCycle(cycle: CycleView, options: { json?: boolean }): void {
  print(options.json ? json(cycle) : cycleText(cycle));
}

export function cycleText(cycle: CycleView): string {
  const reasons = cycle.reasons.map(({ code, message }) => ({ code, message }));
  return [cycleTree(cycle), ...(reasons.length > 0 ? ['', 'In the way:', ...reasonLines(reasons)] : [])].join(
    '\n',
  );
}
