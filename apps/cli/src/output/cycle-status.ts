import type { CycleView } from '#domain';
import { colorize, statusText } from './terminal.js';

/** Why a file's cycle does not count, whatever its status. */
export function caveatOf({ superseded, fileDoubts = [] }: CycleView): string | undefined {
  if (superseded) return 'superseded';
  if (fileDoubts.length === 0) return undefined;
  return fileDoubts.every(({ code }) => code === 'not_accepted')
    ? 'not accepted'
    : 'contradicted in its file';
}

export function cycleStatusText(cycle: CycleView): string {
  const caveat = caveatOf(cycle);
  return caveat
    ? colorize('yellow', `! ${cycle.status.replaceAll('_', ' ')}, but ${caveat}`)
    : statusText(cycle.status);
}
