import type { ApprovalDraft, CycleDraft, PropertyDraft } from '#domain';

export const EXPORT_FORMATS = ['pdm', 'plcs', 'xml'] as const;
export type Format = (typeof EXPORT_FORMATS)[number];

/** The usage guide's two ways to write several signatures: on one approval, or each on a part of its own. */
export const PDM_FORMS = ['single', 'hierarchy'] as const;
export type PdmForm = (typeof PDM_FORMS)[number];

export const ORIGINATING_SYSTEM = 'Countersign';

/** Writes what a format has a place for. Each approval and property also gets its note: see `notes/note.ts`. */
export interface FormatWriter {
  cycle(cycle: CycleDraft, metadataOf: (approval: ApprovalDraft) => string): void;
  /** Missing if the format has no properties. */
  property?(property: PropertyDraft, metadata: string | undefined): void;
  take(): string;
  finish(): string;
}
