import type { ApprovalDraft, CycleDraft, PropertyDraft } from '#domain';

export const EXPORT_FORMATS = ['pdm', 'plcs', 'xml'] as const;
export type Format = (typeof EXPORT_FORMATS)[number];

/** The PDM usage guide's two ways to write several signatures: all on one approval, or each on a child approval. */
export const PDM_FORMS = ['single', 'hierarchy'] as const;
export type PdmForm = (typeof PDM_FORMS)[number];

export const ORIGINATING_SYSTEM = 'Countersign';

/**
 * Writes a format's standard fields, and the embedded metadata of each approval and property. `take` returns the text
 * written since the last call, and `finish` the rest of the file.
 */
export interface FormatWriter {
  cycle(cycle: CycleDraft, metadataOf: (approval: ApprovalDraft) => string): void;
  /** Missing if the format has no properties. */
  property?(property: PropertyDraft, metadata: string | undefined): void;
  take(): string;
  finish(): string;
}
