import type { ApprovalDraft, ReferenceData, CycleDraft, PropertyDraft } from '#domain';
import type { Place, Warn } from '#part21';
import type { CsvOptions } from './csv/read-values.js';
import type { Limits } from './limits.js';

/** The settings and the warning callback that every format's reader is given. */
export interface ReadContext {
  /** The prefix of the ids of the file's cycles, and of items that have no id in the file. */
  readonly key: string;
  readonly limits: Limits;
  readonly classes: ReferenceData;
  readonly warn: Warn;
  /** If set, the file is read as CSV. */
  readonly csv?: Omit<CsvOptions, 'encoding'>;
}

/** An approval as a file's standard fields give it. `metadata` is its embedded Countersign metadata, unparsed. */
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
