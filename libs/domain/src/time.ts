/** ISO 8601 in UTC (`2025-03-01T09:30:00Z`), or a plain date where only that is known. */
export type Time = string;

const DAY_MS = 86_400_000;

export function timeAt(epochMs: number): Time {
  return new Date(epochMs).toISOString().replace('.000Z', 'Z');
}

export function isPlainDate(time: Time): boolean {
  return !time.includes('T');
}

/** The first millisecond that a time can mean. */
export function startOf(time: Time): number {
  return Date.parse(time);
}

/** The last millisecond that a time can mean: a plain date lasts its whole day, UTC. */
export function endOf(time: Time): number {
  return Date.parse(time) + (isPlainDate(time) ? DAY_MS - 1 : 0);
}

export function latest(times: readonly (Time | null)[]): Time | null {
  return times.reduce(
    (last, time) => (time !== null && (last === null || startOf(time) > startOf(last)) ? time : last),
    null,
  );
}
