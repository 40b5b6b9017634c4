import { isPlainDate, type Item, type Party, type Time } from '#domain';

/**
 * The key by which writers reuse one instance for equal items. It covers every field, because each cycle is read back
 * from a file of its own, and must read the same in a file with other cycles.
 */
export function itemSharingKey({ type, id, version, name }: Item): string {
  return JSON.stringify([type, id, version, name]);
}

export function isPlaceholderId(id: string): boolean {
  return /^\s*(\/(IGNORE|NULL|UNKNOWN))?\s*$/i.test(id);
}

/** Puts parentheses around an id that a reader would take for a placeholder. The embedded metadata keeps the exact id. */
export function writableId(id: string): string {
  return isPlaceholderId(id) ? `(${id})` : id;
}

export function isOrganization({ name, organization }: Party): boolean {
  return name === organization;
}

export function splitPersonName(name: string): [first: string | null, last: string] {
  const [, first = null, last = name] = /^(.+) (\S+)$/s.exec(name) ?? [];
  return [first, last];
}

export interface TimeFields {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Hour, minute and second in UTC; null for a plain date. */
  readonly clock: readonly [number, number, number] | null;
}

export function timeFieldsOf(time: Time): TimeFields {
  const date = new Date(time);
  const clock = [
    date.getUTCHours(),
    date.getUTCMinutes(),
    (date.getTime() - Math.floor(date.getTime() / 60_000) * 60_000) / 1000,
  ] as const;
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    clock: isPlainDate(time) ? null : clock,
  };
}
