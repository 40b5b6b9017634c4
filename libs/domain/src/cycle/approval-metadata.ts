import type { Item } from '../item.js';
import type { Time } from '../time.js';

export interface LocalText {
  readonly text: string;
  /** A language tag such as `en` or `de-CH`. */
  readonly language: string | null;
}

export interface Identifier {
  readonly id: string;
  /** The organization that assigned the id. */
  readonly owner: string | null;
}

/** A document by reference, or an uploaded file by its hash. */
export interface DocumentRef {
  readonly id: string;
  readonly version: string | null;
  readonly name: string | null;
  readonly sha256: string | null;
}

export type Evidence =
  | {
      readonly kind: 'value';
      readonly subject: Item;
      readonly property: string;
      readonly value: number;
      readonly unit?: string;
      readonly createdAt: Time | null;
    }
  | { readonly kind: 'state'; readonly subject: Item; readonly state: string }
  | { readonly kind: 'document'; readonly document: DocumentRef };

/** Why an approval or a concession is given, and what supports that. */
export interface Justification extends LocalText {
  readonly evidence: readonly Evidence[];
}

/** Descriptive data that has no effect on any status: the properties of the OASIS Approval template. */
export interface ApprovalMetadata {
  readonly identifiers: readonly Identifier[];
  readonly names: readonly LocalText[];
  readonly descriptions: readonly LocalText[];
  readonly classifications: readonly string[];
  readonly reasons: readonly Justification[];
  readonly validDate: Time | null;
  /** The period in which a plain approval is valid. Absent if it has none. A concession's period is in its terms. */
  readonly effectivity?: { readonly from: Time; readonly to: Time | null };
}

export const EMPTY_METADATA: ApprovalMetadata = {
  identifiers: [],
  names: [],
  descriptions: [],
  classifications: [],
  reasons: [],
  validDate: null,
};
