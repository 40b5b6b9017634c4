import type { HoldCommand } from '#domain';
import type { AggregateDefinition } from '#messaging';
import { HOLD_HISTORY } from '#queries/holds/holds.collection';

export const HOLD_AGGREGATE: AggregateDefinition<HoldCommand> = {
  history: HOLD_HISTORY,
  source: '/countersign/properties',
  eventEnvelope: () => ({}),
};
