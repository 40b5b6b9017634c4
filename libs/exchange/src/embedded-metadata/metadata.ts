import { hash } from 'node:crypto';

const MARK = 'countersign:1:';

/** Values by path, such as `approval.quorum`. */
export type Facts = Readonly<Record<string, unknown>>;

/** For each fact that a format cannot hold: a hash of what its standard fields read as, and the true value. */
export type Patches = Readonly<Record<string, readonly [string, unknown]>>;

/**
 * What Countersign writes beside the standard fields: its own ids, and whatever the format has no place for.
 * The writer finds those by reading its own output back, so nothing is dropped unnoticed.
 */
export interface Note {
  readonly cycle?: string;
  /** When the cycle was started, which tells it from another of the same id on another installation. */
  readonly started?: string;
  readonly approval?: string;
  /** This approval only carries one signature of that one. */
  readonly signOffOf?: string;
  readonly patches?: Patches;
}

/** ASCII only, so that it is the same in every format. */
export function noteText(note: Note): string {
  return (
    MARK +
    JSON.stringify(note).replace(
      /[^ -~]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  );
}

export function isNote(text: string | null | undefined): text is string {
  return text?.startsWith(MARK) === true;
}

export function noteJson(text: string): string {
  return text.slice(MARK.length);
}

/** JSON with its keys in order, so that equal values give equal text. */
function canonical(value: unknown): string {
  return JSON.stringify(value ?? null, (_, member: unknown) =>
    typeof member === 'object' && member !== null && !Array.isArray(member)
      ? Object.fromEntries(Object.entries(member).sort(([one], [other]) => (one < other ? -1 : 1)))
      : member,
  );
}

export function shortHash(value: unknown): string {
  return hash('sha256', canonical(value)).slice(0, 8);
}

export function patchesBetween(read: Facts, meant: Facts): Patches | undefined {
  const differing = Object.keys(meant).filter(
    (path) => read[path] !== meant[path] && canonical(read[path]) !== canonical(meant[path]),
  );
  return differing.length === 0
    ? undefined
    : Object.fromEntries(
        differing.map((path) => [path, [shortHash(read[path]), JSON.parse(canonical(meant[path]))]]),
      );
}

/** Where someone has since changed the standard field, their change stands. */
export function patched(read: Facts, patches: Patches = {}): Facts {
  const applying = Object.entries(patches).filter(
    ([path, [over]]) => Object.hasOwn(read, path) && shortHash(read[path]) === over,
  );
  return { ...read, ...Object.fromEntries(applying.map(([path, [, value]]) => [path, value])) };
}
