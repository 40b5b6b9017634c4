import type { ImportCounts } from '#contracts';
import { defineModel, Mixed, type StoredDocument } from '#database';
import type { Finding } from '#domain';

export interface ImportProgress {
  /** `applying` means that all commands are on Kafka, and the other services are storing them. */
  state: 'reading' | 'applying' | 'done' | 'failed';
  counts: ImportCounts;
  /** The number of commands that the file produced. The import is done once the histories hold as many entries. */
  commands: number;
  findings: readonly Finding[];
}

export interface ImportDoc extends StoredDocument, ImportProgress {
  attempt: number;
  warnings: number;
  /** How often an attempt was resumed, because its messages were lost. */
  resumed?: { attempt: number; times: number };
}

export const IMPORTS = defineModel<ImportDoc>('imports', {
  attempt: Number,
  state: String,
  counts: Mixed,
  commands: Number,
  findings: [Mixed],
  warnings: Number,
  resumed: Mixed,
});
