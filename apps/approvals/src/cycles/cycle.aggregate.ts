import type { Command } from '#domain';
import type { AggregateDefinition } from '#messaging';
import { CYCLE_HISTORY } from '#queries/cycles/cycles.collection';

export const CYCLE_AGGREGATE: AggregateDefinition<Command> = {
  history: CYCLE_HISTORY,
  source: '/countersign/approvals',
  eventEnvelope: ({ key, entry }) => ({ cycleId: key || null, version: entry.version }),
};
