import { z } from 'zod';
import { ADMINS, type Route } from '../http/route.js';

const publicRoute = { method: 'GET', roles: 'public' } as const;
const readiness = z.object({
  status: z.enum(['ready', 'not_ready']),
  checks: z.record(z.string(), z.boolean()),
});

/** The routes that describe the running gateway: health, metrics and the API documents. */
export const META_ROUTES = {
  live: {
    ...publicRoute,
    path: '/health/live',
    summary: 'Whether the process answers',
    response: z.object({ status: z.string() }),
  },
  ready: {
    ...publicRoute,
    path: '/health/ready',
    summary: 'Whether it can work; 503 if not',
    response: readiness,
  },
  openApi: { ...publicRoute, path: '/openapi.json', summary: 'This document', response: z.unknown() },
  asyncApi: {
    ...publicRoute,
    path: '/asyncapi.json',
    summary: 'The Kafka topics and their messages',
    response: z.unknown(),
  },
  metrics: {
    method: 'GET',
    path: '/metrics',
    summary: 'Prometheus metrics',
    roles: [...ADMINS, 'viewer'],
    response: 'text/plain',
  },
} as const satisfies Record<string, Route>;
