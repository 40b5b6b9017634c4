import type { Topic } from '#contracts';
import type { HistoryDefinition, HistoryEntry } from '#database';
import type { OutgoingMessage } from '../kafka/publisher.js';

/** The injection token of a feature's `AggregateDefinition`. */
export const AGGREGATE = Symbol('aggregate');

/** Where an aggregate keeps its history, and how its entries become events. */
export interface AggregateDefinition<Command> {
  readonly history: HistoryDefinition<Command>;
  /** The CloudEvent `source` of its events. */
  readonly source: string;
  /** The data that every event of an entry carries besides its own, such as the cycle's id. */
  eventEnvelope(entry: HistoryEntry<Command>): object;
  /** Messages to another service that follow from an event. They are published, and repeated, along with it. */
  readonly forward?: {
    readonly topic: Topic;
    readonly messagesFor: (event: OutgoingMessage) => OutgoingMessage[];
  };
}
