import type { Item } from '../../item.js';
import type { CountedValue } from '../../property/counted-values.js';
import type { Time } from '../../time.js';
import type { DocumentRef, Evidence, Justification } from '../approval-metadata.js';

export const OPERATORS = ['<', '<=', '=', '>=', '>'] as const;

export interface Comparison {
  readonly subject: Item;
  readonly property: string;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: number;
  readonly unit?: string;
}

export type Test =
  Comparison | { readonly all: readonly Test[] } | { readonly any: readonly Test[] } | { readonly not: Test };

/** Either text, which a person evaluates, or a test, which is evaluated against measurements. */
export type Condition = { readonly text: string } | Test;

/** Both ends belong to the range. `to` is null if it has no end. */
export interface SerialRange {
  readonly from: string;
  readonly to: string | null;
}

/** The terms that a concession's approvers sign. Any change to them starts a new round. */
export interface Terms {
  readonly class: string;
  readonly justifications: readonly Justification[];
  readonly documents: readonly (DocumentRef & { readonly role: string })[];
  readonly effectivity: { readonly from: Time; readonly to: Time | null } | null;
  /** Empty if the concession is not limited to certain serials. */
  readonly serials: readonly string[];
  /** Further serials, as ranges. Absent if there are none, so that the content hashes of older terms stay the same. */
  readonly serialRanges?: readonly SerialRange[];
  readonly lots: readonly string[];
  readonly quantity: number | null;
  readonly conditions: readonly Condition[];
  /** Other items that the restriction applies to, such as the aircraft that the part is fitted to. */
  readonly restrictedItems: readonly Item[];
}

export const PLAIN_TERMS: Terms = {
  class: 'Concession',
  justifications: [],
  documents: [],
  effectivity: null,
  serials: [],
  lots: [],
  quantity: null,
  conditions: [],
  restrictedItems: [],
};

/**
 * A property's latest measurement. `version` is the property's version, which tells an older reading from a
 * newer one.
 */
export interface Reading {
  readonly propertyId: string;
  readonly version: number;
  readonly value: number;
  readonly unit?: string;
  readonly createdAt?: Time;
  /** All the values that a condition is held against. Older history entries lack it, and go by `value` alone. */
  readonly counted?: readonly CountedValue[];
}

/** One evaluation of a condition. `result` is null for unknown. */
export interface Evaluation {
  readonly result: boolean | null;
  readonly at: Time;
  readonly inputs: readonly Reading[];
  readonly by?: { readonly id: string; readonly name: string };
  readonly comment?: string;
}

export const COVERAGES = ['covered', 'needs_review', 'not_covered'] as const;
export type Coverage = (typeof COVERAGES)[number];

/** One reason why a concession gives no coverage. `text` continues the sentence "the concession X ...". */
export type CoverageGap = readonly [code: string, text: string];

export type Phase = 'not_begun' | 'in_effect' | 'ending' | 'expired';

export interface Concession {
  readonly terms: Terms;
  /** The latest evaluation of each condition. Earlier ones are in the history. */
  readonly evaluations: readonly (Evaluation | null)[];
  readonly used: number;
  /** The serials that the concession was used for. They stay covered after the quantity is used up. */
  readonly usedSerials: readonly string[];
  /** The coverage that was last published in an event. */
  readonly coverage: Coverage;
  readonly phase: Phase;
  /** Gaps in its coverage that come from outside the concession, such as from one that it rests on. See `Command.otherGaps`. */
  readonly otherGaps?: readonly CoverageGap[];
  /** The items and restricted items that amendments have dropped. A question about one must still find the cycle. */
  readonly formerItems?: readonly Item[];
  /** The evidence that it cited when it was rejected, if it has been amended since. */
  readonly rejectedEvidence?: readonly Evidence[];
}

export function concessionOn(terms: Terms, earlier?: Concession): Concession {
  return {
    used: 0,
    usedSerials: [],
    coverage: 'not_covered',
    phase: 'not_begun',
    ...earlier,
    terms,
    evaluations: terms.conditions.map(() => null),
  };
}

/** All the evidence that the justifications in these terms cite. */
export function evidenceIn({ justifications }: Terms): Evidence[] {
  return justifications.flatMap(({ evidence }) => evidence);
}
