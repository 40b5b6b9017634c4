import { CONCESSION_CHANGE, TOPICS, type DataOf } from '#contracts';
import type { Command } from '#domain';
import type { AggregateDefinition, OutgoingMessage } from '#messaging';
import { CYCLE_HISTORY } from '#queries/cycles/cycles.collection';

/** The events after which a concession in the cycle may hold, or no longer hold, for those that rest on it. */
const CONCESSION_CHANGES =
  /^countersign\.(concession\.(?!used)|approval\.(withdrawn|reopened)|cycle\.(cancelled|accepted))/;

function concessionChange({ key, event }: OutgoingMessage): OutgoingMessage[] {
  if (!CONCESSION_CHANGES.test(event.type)) return [];
  const data: DataOf<typeof CONCESSION_CHANGE> = { cycleId: key, causationId: event.causationid ?? event.id };
  return [{ key, event: { id: event.id, source: event.source, type: CONCESSION_CHANGE.type, data } }];
}

export const CYCLE_AGGREGATE: AggregateDefinition<Command> = {
  history: CYCLE_HISTORY,
  source: '/countersign/approvals',
  eventEnvelope: ({ key, entry }) => ({ cycleId: key || null, version: entry.version }),
  forward: { topic: TOPICS.concessionChanges, messagesFor: concessionChange },
};
