import { ReadError, type Place } from './read-error.js';

export interface ReadLimits {
  /** Bytes of a file as it arrives. */
  readonly fileBytes: number;
  /** Bytes that a gzip file or a zip archive unpacks to. */
  readonly unpackedBytes: number;
  /** How many times its packed size a file may unpack to. */
  readonly unpackRatio: number;
  /** Entries in one zip archive. */
  readonly archiveEntries: number;
  /** Bytes of one record, the comments before it included. */
  readonly recordBytes: number;
  /** Values in a record that is parsed. */
  readonly recordValues: number;
  /** Depth of parentheses in a record that is parsed. */
  readonly nesting: number;
  /** Bytes of scratch space for kept records. The same limit applies to the memory for instance names, and for XML nodes. */
  readonly keptBytes: number;
  /** Findings kept for each file. */
  readonly findings: number;
}

export const DEFAULT_READ_LIMITS: ReadLimits = {
  fileBytes: 8 * 2 ** 30,
  unpackedBytes: 16 * 2 ** 30,
  unpackRatio: 200,
  archiveEntries: 10_000,
  recordBytes: 64 * 2 ** 20,
  recordValues: 500_000,
  nesting: 64,
  keptBytes: 2 ** 30,
  findings: 1_000,
};

/** The environment variable that sets a limit: `fileBytes` is `LIMIT_FILE_BYTES`. */
export function limitVariable(name: string): string {
  return `LIMIT_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

export function limitError<Name extends string>(
  limits: Readonly<Record<Name, number>>,
  name: Name,
  what: string,
  place?: Place,
): ReadError {
  const limit = limits[name].toLocaleString('en-US');
  const unit = name.endsWith('Bytes') ? ' bytes' : '';
  return new ReadError(
    'limit_exceeded',
    `${what}: the limit is ${limit}${unit} (${limitVariable(name)})`,
    place,
  );
}
