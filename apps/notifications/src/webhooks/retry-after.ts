import type { IncomingHttpHeaders } from 'node:http';
import { DateTime } from 'luxon';

const MIN_MS = 1_000;
const MAX_MS = 3_600_000;

/**
 * Reads `Retry-After` (RFC 9110, section 10.2.3) as a wait of one second to one hour. Returns null if it is missing or
 * malformed. A date is measured against the response's own `Date`, since the receiver's clock may differ from ours.
 */
export function retryAfterMs(
  { 'retry-after': retryAfter = '', date = '' }: IncomingHttpHeaders,
  now: number,
): number | null {
  const timeOf = (text: string): number => DateTime.fromHTTP(text).toMillis();
  const wait = /^\d+(\.\d+)?$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : timeOf(retryAfter) - (timeOf(date) || now);
  return Number.isNaN(wait) ? null : Math.min(MAX_MS, Math.max(MIN_MS, wait));
}
