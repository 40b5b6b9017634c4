import type { TermsQuery } from '../cycle/concession/coverage.js';
import type { Cycle } from '../cycle/cycle.js';
import type { PurposeWords } from '../cycle/purpose.js';
import type { Hold } from '../hold/hold.js';
import type { ItemRef } from '../item.js';
import type { Property } from '../property/property.js';
import type { Time } from '../time.js';
import type { ConcessionHistory } from './concession-history.js';

/** The unit and the time that a question is about, and the cycles that may bear on it. */
export interface CoverageQuery extends TermsQuery {
  readonly serial?: string;
  readonly lot?: string;
  /** The cycles that name the item or a similar one, and those of the concessions that they rest on. */
  readonly cycles: readonly Cycle[];
}

/** All that the answer about one item is worked out from. */
export interface ShippingFacts extends CoverageQuery {
  readonly item: ItemRef;
  readonly now: Time;
  /** The properties of the item, and of similar items. */
  readonly properties: readonly Property[];
  /** The stored holds on the item and on similar items, lifted ones too. */
  readonly holds: readonly Hold[];
  /** Must know the cycles that `historiesNeeded` names. */
  readonly history: ConcessionHistory;
  readonly purposes: PurposeWords;
}
