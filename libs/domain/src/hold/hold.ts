import type { ApprovalRef, Rejection } from '../cycle/cycle.js';
import type { ItemRef } from '../item.js';
import type { Time } from '../time.js';

export const HOLD_CAUSES = ['placed', 'withdrawn_rejection', 'returned_file'] as const;

interface Named {
  readonly id: string;
  readonly name: string;
}

/** Stops an item from shipping, whatever else releases it, until it is lifted. */
export interface Hold {
  readonly id: string;
  /** With no version, every version of the item is held. */
  readonly item: ItemRef;
  readonly reason: string;
  /** Whether a user placed it, a rejection was withdrawn, or a returned file said no. */
  readonly cause: (typeof HOLD_CAUSES)[number];
  /** The user who placed it, or the party who said no. The id is empty if a file does not say who did. */
  readonly by: Named;
  readonly placedAt: Time;
  /** The "no" that it stands for. Only that party or `quality` can lift it, and it is over once the party approves. */
  readonly origin?: ApprovalRef & { readonly purpose: string | null; readonly rejection: Rejection };
  readonly lifted?: { readonly by: Named; readonly at: Time; readonly reason: string };
}

export interface PlaceHold {
  readonly type: 'place-hold';
  readonly hold: Omit<Hold, 'placedAt' | 'lifted'>;
  /** The import that brought it, which is done only once the hold is stored. */
  readonly importId?: string;
}

export interface LiftHold {
  readonly type: 'lift-hold';
  readonly reason: string;
  /** The parties that the actor signs for. */
  readonly parties: readonly string[];
  /** The hold itself, if it follows from a withdrawn rejection: such a hold is stored only once it is lifted. */
  readonly implied?: Hold;
}

export type HoldCommand = PlaceHold | LiftHold;

export interface HoldEventData {
  'hold.placed': { holdId: string; item: ItemRef; reason: string; cause: Hold['cause']; by: string };
  'hold.lifted': { holdId: string; item: ItemRef; reason: string; by: string; placedBy: string };
}

export type HoldEvent = {
  [Type in keyof HoldEventData]: { type: Type; data: HoldEventData[Type] };
}[keyof HoldEventData];

export function holdPlacedEvent({
  id,
  item,
  reason,
  cause,
  by,
}: Hold): Extract<HoldEvent, { type: 'hold.placed' }> {
  return { type: 'hold.placed', data: { holdId: id, item, reason, cause, by: by.id } };
}
