import { hash } from 'node:crypto';
import type { ExportedRefusal } from '#domain';

const PREFIX = 'countersign:1:';

/** Values by path, such as `approval.quorum`. */
export type FlatFields = Readonly<Record<string, unknown>>;

/**
 * For each field that a format cannot hold exactly: a hash of the value that its standard fields give, and the exact
 * value.
 */
export type Patches = Readonly<Record<string, readonly [string, unknown]>>;

/**
 * The metadata that Countersign embeds in an export: its own ids, and the values that the format has no field for.
 * The exporter finds those values by reading its own output back, so nothing is dropped unnoticed.
 */
export interface EmbeddedMetadata {
  readonly cycle?: string;
  /** When the cycle was started. This distinguishes it from a cycle with the same id on another installation. */
  readonly started?: string;
  readonly approval?: string;
  /** In hierarchy form, the id of the parent approval for which this child approval holds one signature. */
  readonly signOffOf?: string;
  readonly patches?: Patches;
  /** Present if the approval was rejected or withdrawn when it was exported, or had a rejecting signature. */
  readonly refusal?: Omit<ExportedRefusal, 'approvalId'>;
}

/** Serializes metadata as prefixed JSON. Non-ASCII characters are escaped, so the text is the same in every format. */
export function serializeMetadata(metadata: EmbeddedMetadata): string {
  return (
    PREFIX +
    JSON.stringify(metadata).replace(
      /[^ -~]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    )
  );
}

export function isMetadata(text: string | null | undefined): text is string {
  return text?.startsWith(PREFIX) === true;
}

export function metadataJson(text: string): string {
  return text.slice(PREFIX.length);
}

/** JSON with its keys in order, so that equal values give equal text. */
function canonicalJson(value: unknown): string {
  return JSON.stringify(value ?? null, (_, member: unknown) =>
    typeof member === 'object' && member !== null && !Array.isArray(member)
      ? Object.fromEntries(Object.entries(member).sort(([one], [other]) => (one < other ? -1 : 1)))
      : member,
  );
}

export function shortHash(value: unknown): string {
  return hash('sha256', canonicalJson(value)).slice(0, 8);
}

export function createPatches(read: FlatFields, intended: FlatFields): Patches | undefined {
  const differing = Object.keys(intended).filter(
    (path) => read[path] !== intended[path] && canonicalJson(read[path]) !== canonicalJson(intended[path]),
  );
  return differing.length === 0
    ? undefined
    : Object.fromEntries(
        differing.map((path) => [path, [shortHash(read[path]), JSON.parse(canonicalJson(intended[path]))]]),
      );
}

/** Applies each patch whose standard field is unchanged. If a partner has edited the field, the edit wins. */
export function applyPatches(read: FlatFields, patches: Patches = {}): FlatFields {
  const applying = Object.entries(patches).filter(
    ([path, [baseHash]]) => Object.hasOwn(read, path) && shortHash(read[path]) === baseHash,
  );
  return { ...read, ...Object.fromEntries(applying.map(([path, [, value]]) => [path, value])) };
}
