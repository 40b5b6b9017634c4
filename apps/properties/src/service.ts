import { KafkaTransport } from '#messaging';
import type { ServiceDefinition } from '#runtime';
import { HOLD_AGGREGATE } from './holds/hold.aggregate.js';
import { PropertiesModule } from './properties.module.js';
import { PROPERTY_AGGREGATE } from './values/property.aggregate.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'properties',
  module: PropertiesModule,
  transport: KafkaTransport,
};

/** The aggregates whose events `countersign events republish` publishes again. */
export const aggregates = [PROPERTY_AGGREGATE, HOLD_AGGREGATE];
