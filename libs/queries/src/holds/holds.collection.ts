import { defineCollection, defineHistory, FORMAT, type HistoryHead, type StoredDocument } from '#database';
import { similarityKey, type Hold, type HoldCommand } from '#domain';

export interface HoldDoc extends StoredDocument, Omit<Hold, 'id'> {
  head: HistoryHead;
  /** The similarity key of the item's id. */
  itemKey: string;
}

export interface StoredHold {
  readonly hold: Hold;
  readonly head: HistoryHead;
}

export function holdDoc({ hold: { id, ...hold }, head }: StoredHold): HoldDoc {
  return { _id: id, format: FORMAT, ...hold, head, itemKey: similarityKey(hold.item.id) };
}

export function storedHold({ _id, format, head, itemKey, ...hold }: HoldDoc): StoredHold {
  return { hold: { id: _id, ...hold }, head };
}

export const HOLDS = defineCollection<HoldDoc>('holds');
export const HOLD_HISTORY = defineHistory<HoldCommand>('hold');
