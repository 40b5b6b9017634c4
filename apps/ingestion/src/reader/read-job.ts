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
  /** The open file to which the thread writes one `Spooled` a line. */
  readonly spool: number;
}

/** `file` is a position in the job's files. */
export type Spooled = { readonly file: number } & (
  { readonly cycle: CycleDraft } | { readonly property: PropertyDraft; readonly part: number }
);

export interface ReadOutcome {
  readonly complete: boolean;
  readonly counts: ImportCounts;
  readonly findings: readonly Finding[];
}

/** `fault` is one of the machine or the database, not of a file. */
export type ReadReply = { readonly outcomes: readonly ReadOutcome[] } | { readonly fault: Error };
