import { KafkaTransport } from '#messaging';
import type { ServiceDefinition } from '#runtime';
import { NotificationsModule } from './notifications.module.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'notifications',
  module: NotificationsModule,
  transport: KafkaTransport,
};
