import type { CycleLimits, Refusal } from '#domain';

/** The most entries in all the lists of one request or message. The largest cycle that can be stored has fewer. */
export const MAX_LIST_ENTRIES = 300_000;

export interface ListCounts {
  all: number;
  approvals: number;
  approvers: number;
  /** The items of approvals. */
  items: number;
}

/** Counts the list entries in JSON of any shape and depth. It stops soon after `MAX_LIST_ENTRIES`. */
export function listEntriesIn(json: unknown): ListCounts {
  const counts = { all: 0, approvals: 0, approvers: 0, items: 0 };
  const pending: [name: string, value: unknown][] = [['', json]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [name, value] = next;
    if (Array.isArray(value)) {
      counts.all += value.length;
      if (name === 'approvals' || name === 'approvers') counts[name] += value.length;
      if (name === 'items' && counts.approvals > 0) counts.items += value.length;
      if (counts.all > MAX_LIST_ENTRIES) break;
      for (const entry of value) if (typeof entry === 'object') pending.push(['', entry]);
    } else if (typeof value === 'object' && value !== null) {
      for (const key of Object.keys(value)) {
        const member: unknown = Reflect.get(value, key);
        if (typeof member === 'object') pending.push([key, member]);
      }
    }
  }
  return counts;
}

const LIMIT_NAMES = [
  ['approvals', 'cycleApprovals'],
  ['approvers', 'cycleApprovers'],
  ['items', 'cycleItems'],
] as const;

/** Returns a refusal if the counts alone are more than a cycle may have. */
export function exceededCount(counts: ListCounts, limits: CycleLimits): Refusal | undefined {
  const exceeded = LIMIT_NAMES.find(([what, name]) => counts[what] > limits[name]);
  if (!exceeded) return undefined;
  const [what, name] = exceeded;
  const [found, limit] = [counts[what], limits[name]].map((count) => count.toLocaleString('en-US'));
  return {
    code: 'limit_exceeded',
    message: `the cycle would have at least ${found} ${what}: the limit is ${limit}`,
  };
}
