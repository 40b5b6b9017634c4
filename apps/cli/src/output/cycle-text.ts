import { listed, type CycleView, type Reason } from '#domain';
import { cycleTree } from './cycle-tree.js';
import { colorize, escapeControls, json, print } from './terminal.js';

export function reasonLines(reasons: readonly Reason[]): string[] {
  return reasons.map(({ message, cycleId, holdId }) => {
    const ids = [cycleId, holdId && `hold ${holdId}`].filter(Boolean).join('  ');
    return `  - ${escapeControls(message)}${ids && colorize('dim', `  ${escapeControls(ids)}`)}`;
  });
}

/** A heading and its reasons, after an empty line. Empty if there is no reason. */
export function reasonSection(heading: string, reasons: readonly Reason[]): string[] {
  return reasons.length > 0 ? ['', `${heading}:`, ...reasonLines(reasons)] : [];
}

export function printCycle(cycle: CycleView, options: { json?: boolean }): void {
  print(options.json ? json(cycle) : cycleText(cycle));
}

export function cycleText(cycle: CycleView): string {
  const { accepted, supersededBy = [], fileDoubts = [] } = cycle;
  const reasons = [...cycle.reasons, ...fileDoubts].map(({ code, message }) => ({ code, message }));
  const notes = [
    ...(accepted ? [`Accepted by ${accepted.by.name} on ${accepted.at}: ${accepted.reason}`] : []),
    ...(supersededBy.length > 0 ? [`Superseded by ${listed(supersededBy)}`] : []),
  ];
  return [
    cycleTree(cycle),
    ...notes.flatMap((note) => ['', escapeControls(note)]),
    ...reasonSection('In the way', reasons),
  ].join('\n');
}
