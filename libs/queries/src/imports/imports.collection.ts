import type { ImportCounts } from '#contracts';
import { defineModel, Mixed, type StoredDocument } from '#database';
import type { Finding } from '#domain';

export interface ImportProgress {
  /** `applying`: all of it is on Kafka, and the other services are storing it. */
  state: 'reading' | 'applying' | 'done' | 'failed';
  counts: ImportCounts;
  /** How many commands it was sent as. It is done once as many are in the histories. */
  commands: number;
  findings: readonly Finding[];
}

export interface ImportDoc extends StoredDocument, ImportProgress {
  attempt: number;
  warnings: number;
}

export const IMPORTS = defineModel<ImportDoc>('imports', {
  attempt: Number,
  state: String,
  counts: Mixed,
  commands: Number,
  findings: [Mixed],
  warnings: Number,
});
