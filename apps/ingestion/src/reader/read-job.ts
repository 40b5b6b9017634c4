import type { ImportCounts } from '#contracts';
import type { CycleDraft, Finding, PropertyDraft, ReferenceClass } from '#domain';
import type { Limits } from '#exchange';

export interface ReaderSetup {
  readonly mongoUrl: string;
  readonly limits: Limits;
}

export interface FileToRead {
  readonly _id: string;
  readonly name: string;
  readonly fileId: string;
  readonly bytes: number;
  readonly encoding?: string;
}

export interface ReadJob {
  readonly files: readonly FileToRead[];
  /** The reference data that admins have added. */
  readonly classes: readonly ReferenceClass[];
  /** The descriptor of the spool file, to which the thread writes one `Spooled` per line. */
  readonly spool: number;
}

/** One line of a spool file. `file` is an index into the job's `files`. */
export type Spooled = { readonly file: number } & (
  { readonly cycle: CycleDraft } | { readonly property: PropertyDraft; readonly part: number }
);

export interface ReadOutcome {
  readonly complete: boolean;
  readonly counts: ImportCounts;
  readonly findings: readonly Finding[];
}

/** The worker's reply. A `fault` is a failure of the machine or the database, never of a file. */
export type ReadReply = { readonly outcomes: readonly ReadOutcome[] } | { readonly fault: Error };
