import { KafkaTransport } from '#messaging';
import type { ServiceDefinition } from '#runtime';
import { ApprovalsModule } from './approvals.module.js';
import { CYCLE_AGGREGATE } from './cycles/cycle.aggregate.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'approvals',
  module: ApprovalsModule,
  transport: KafkaTransport,
};

/** The aggregates whose events `countersign events republish` publishes again. */
export const aggregates = [CYCLE_AGGREGATE];
