import { hash } from 'node:crypto';

export function sha256(text: string | Buffer): string {
  return hash('sha256', text);
}

/** The same id for the same parts, wherever and whenever it is worked out. */
export function derivedId(...parts: readonly (string | number | null)[]): string {
  return sha256(JSON.stringify(parts)).slice(0, 32);
}
