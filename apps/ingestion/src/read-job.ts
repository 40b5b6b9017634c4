import type { ImportCounts } from '#contracts';
import type { CycleDraft, Finding } from '#domain';
import type { Limits } from '#exchange';

export interface ReaderSetup {
  readonly mongoUrl: string;
  readonly limits: Limits;
}

export interface ReadJob {
  readonly importId: string;
  readonly name: string;
  readonly fileId: string;
  readonly bytes: number;
  readonly encoding?: string;
  /** The open file to which the thread writes one `Spooled` a line. */
  readonly spool: number;
}

export interface Spooled {
  readonly cycle: CycleDraft;
}

export interface ReadOutcome {
  readonly whole: boolean;
  readonly counts: ImportCounts;
  readonly findings: readonly Finding[];
}

/** `fault` is one of the machine or the database, not of the file. */
export type ReadReply = { readonly outcome: ReadOutcome } | { readonly fault: Error };
