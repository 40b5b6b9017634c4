import {
  defineCollection,
  type CollectionDefinition,
  type StoredDocument,
} from '../collection-definition.js';

export interface EntryDoc extends StoredDocument {
  key: string;
  sequence: number;
  body: string;
  hash: string;
  importId?: string;
}

/** Lists the history entries of one transaction until their events are published. `keys[n]` is the key of `entries[n]`. */
export interface OutboxRecord extends StoredDocument {
  at: Date;
  entries: string[];
  keys: string[];
}

/** The two collections behind one aggregate's history. */
export interface HistoryDefinition<Command> {
  readonly name: string;
  readonly entries: CollectionDefinition<EntryDoc>;
  readonly outbox: CollectionDefinition<OutboxRecord>;
  /** Never set. It carries the command type to the repository and the queries. */
  readonly commandType?: Command;
}

/** For example, `cycle` names the collections `cycle_history` and `cycle_outbox`. */
export function defineHistory<Command>(name: string): HistoryDefinition<Command> {
  return { name, entries: defineCollection(`${name}_history`), outbox: defineCollection(`${name}_outbox`) };
}
