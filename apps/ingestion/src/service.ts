import { KafkaTransport } from '#messaging';
import type { ServiceDefinition } from '#runtime';
import { IngestionModule } from './ingestion.module.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'ingestion',
  module: IngestionModule,
  transport: KafkaTransport,
};
