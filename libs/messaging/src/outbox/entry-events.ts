import { TOPICS } from '#contracts';
import type { HistoryEntry } from '#database';
import type { AggregateDefinition } from '../commands/aggregate-definition.js';
import type { OutgoingMessage, Publisher } from '../kafka/publisher.js';

/**
 * Publishes the events of history entries, and the messages that follow from them. Returns the number of events.
 * The same entry always gives the same messages, so consumers can drop repeats.
 */
export async function publishEntries<Command>(
  publisher: Publisher,
  aggregate: AggregateDefinition<Command>,
  entries: readonly HistoryEntry<Command>[],
): Promise<number> {
  const events = entries.flatMap((entry) => eventsOf(aggregate, entry));
  await publisher.publish(TOPICS.events, events);
  const { forward } = aggregate;
  if (forward) await publisher.publish(forward.topic, events.flatMap(forward.messagesFor));
  return events.length;
}

function eventsOf<Command>(
  aggregate: AggregateDefinition<Command>,
  historyEntry: HistoryEntry<Command>,
): OutgoingMessage[] {
  const { id, key, sequence, entry } = historyEntry;
  const envelope = aggregate.eventEnvelope(historyEntry);
  const paddedSequence = String(sequence).padStart(10, '0');
  return entry.events.map(({ type, data }, n) => ({
    key,
    event: {
      id: `${id}-${n}`,
      source: aggregate.source,
      type: `countersign.${type}`,
      subject: key,
      time: entry.at,
      causationid: entry.causationId,
      sequence: `${paddedSequence}-${String(n).padStart(6, '0')}`,
      data: Object.assign({}, envelope, data),
    },
  }));
}
