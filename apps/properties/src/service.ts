import { KafkaTransport } from '#messaging';
import type { ServiceDefinition } from '#runtime';
import { PropertiesModule } from './properties.module.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'properties',
  module: PropertiesModule,
  transport: KafkaTransport,
};
