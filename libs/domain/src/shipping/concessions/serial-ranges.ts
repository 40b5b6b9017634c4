import type { SerialRange } from '../../cycle/concession/terms.js';

/** Splits a serial into runs of digits and the text around them. The digits are at the odd positions. */
const runsOf = (serial: string): string[] => serial.trim().split(/(\d+)/);

const textOf = (serial: string): string => JSON.stringify(runsOf(serial).filter((_, at) => at % 2 === 0));

/** Orders serials with runs of digits compared as numbers, so that `SN-9` comes before `SN-10`. */
export function compareSerials(one: string, other: string): number {
  const [runs, otherRuns] = [runsOf(one), runsOf(other)];
  for (const [at, run] of runs.entries()) {
    const otherRun = otherRuns[at];
    if (otherRun === undefined) return 1;
    const [a, b] = at % 2 === 1 ? [BigInt(run), BigInt(otherRun)] : [run, otherRun];
    if (a !== b) return a < b ? -1 : 1;
  }
  return runs.length - otherRuns.length;
}

/** A serial is in a range only if it has the pattern of one of the ends: `0015-B` is not in 0010 to 0020. */
export function isInRange(serial: string, { from, to }: SerialRange): boolean {
  const hasPattern = [from, to ?? from].some((end) => textOf(end) === textOf(serial));
  return hasPattern && compareSerials(from, serial) <= 0 && (to === null || compareSerials(serial, to) <= 0);
}

export function describeRange({ from, to }: SerialRange): string {
  return to === null ? `${from} onwards` : `${from} to ${to}`;
}
