import type { ServiceDefinition } from '#runtime';
import { GatewayModule } from './gateway.module.js';
import { configureServer, httpAdapter } from './http/server.js';

/** What `main.ts` starts as a process, and `countersign up` starts beside the other services. */
export const service: ServiceDefinition = {
  name: 'gateway',
  module: GatewayModule,
  createAdapter: httpAdapter,
  configure: configureServer,
};
