import { hash } from 'node:crypto';

export function sha256(text: string | Buffer): string {
  return hash('sha256', text);
}

/**
 * Derives a deterministic id from its arguments. Repeats are dropped by these ids, so a caller's arguments must
 * never change.
 */
export function derivedId(...parts: readonly (string | number | null)[]): string {
  return sha256(JSON.stringify(parts)).slice(0, 32);
}
