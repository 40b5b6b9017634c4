import type { ApprovalDraft, Classes, CycleDraft, PropertyDraft } from '#domain';
import type { Place, Warn } from '#part21';
import type { CsvOptions } from './csv/read-values.js';
import type { Limits } from './limits.js';

/** What the reader of any format works with. */
export interface ReadContext {
  /** Starts the ids of the file's cycles, and of items that have none of their own. */
  readonly key: string;
  readonly limits: Limits;
  readonly classes: Classes;
  readonly warn: Warn;
  /** If set, the file is read as CSV. */
  readonly csv?: Omit<CsvOptions, 'encoding'>;
}

/** `note` is the text of Countersign's own note on it, if the file has one. */
export interface FileApproval extends ApprovalDraft {
  readonly metadata?: string;
}

export interface FileCycle extends CycleDraft {
  readonly approvals: readonly FileApproval[];
}

export interface FileProperty extends PropertyDraft {
  readonly metadata?: string;
  readonly place: Place;
}
