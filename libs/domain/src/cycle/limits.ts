import type { Cycle } from './cycle.js';

export interface CycleLimits {
  readonly cycleApprovals: number;
  readonly cycleApprovers: number;
  /** An item counts once for each approval that names it. */
  readonly cycleItems: number;
  /** The size of the cycle as JSON. A cycle is stored as one document, which must leave room for its signatures. */
  readonly cycleBytes: number;
}

export const DEFAULT_CYCLE_LIMITS: CycleLimits = {
  cycleApprovals: 5_000,
  cycleApprovers: 10_000,
  cycleItems: 50_000,
  cycleBytes: 8 * 2 ** 20,
};

export interface ExceededLimit {
  readonly name: keyof CycleLimits;
  /** Such as `6,000 approvals`. */
  readonly found: string;
}

export function exceededLimit(cycle: Cycle, limits: CycleLimits): ExceededLimit | undefined {
  const { approvals } = cycle;
  const measures: [keyof CycleLimits, string, () => number][] = [
    ['cycleApprovals', 'approvals', () => approvals.length],
    [
      'cycleApprovers',
      'approvers',
      () => approvals.reduce((sum, { approvers }) => sum + approvers.length, 0),
    ],
    ['cycleItems', 'items', () => approvals.reduce((sum, { items }) => sum + items.length, 0)],
    ['cycleBytes', 'bytes', () => bytesOf(cycle, limits.cycleBytes)],
  ];
  for (const [name, what, measure] of measures) {
    const size = measure();
    if (size > limits[name]) return { name, found: `${size.toLocaleString('en-US')} ${what}` };
  }
  return undefined;
}

/**
 * The size of a cycle as JSON, or an upper bound if that is within `max`. Counting stops past `max`, because
 * a file can repeat one long text so often that the cycle does not fit in a string.
 */
function bytesOf(cycle: Cycle, max: number): number {
  const upperBound = maxJsonBytes(cycle);
  if (upperBound <= max) return upperBound;
  const size = (value: object): number => Buffer.byteLength(JSON.stringify(value));
  let bytes = size(cycle.relationships);
  for (const approval of cycle.approvals) {
    for (const piece of [
      { ...approval, items: [], approvers: [] },
      ...approval.items,
      ...approval.approvers,
    ]) {
      bytes += size(piece);
      if (bytes > max) return bytes;
    }
  }
  return bytes;
}

/**
 * A cheap upper bound on a value's size as JSON, which takes at most six bytes for a character. Nearly every
 * cycle passes on it.
 */
function maxJsonBytes(value: unknown): number {
  if (typeof value === 'string') return value.length * 6;
  if (typeof value !== 'object' || value === null) return 24;
  let bytes = 2;
  for (const member of Array.isArray(value) ? value : Object.values(value))
    bytes += 24 + maxJsonBytes(member);
  return bytes;
}
