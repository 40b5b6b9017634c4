import { z } from 'zod';
import { CONCESSION_ROUTES } from '../concessions/concession.routes.js';
import { AUTH_ROUTES } from '../identity/auth.routes.js';
import { NOTIFICATION_ROUTES } from '../notifications/notification.routes.js';
import { OVERSIGHT_ROUTES } from '../operations/operations.routes.js';
import { PROPERTY_ROUTES } from '../properties/property.routes.js';
import { CYCLE_ROUTES } from '../cycles/cycle.routes.js';
import { EXCHANGE_ROUTES } from '../exports/export.routes.js';
import { IMPORT_ROUTES } from '../imports/import.routes.js';
import { ADMINS, type Route } from './route.js';
import { TEMPLATE_ROUTES } from '../templates/template.routes.js';
import { USER_ROUTES } from '../identity/user.routes.js';

const open = { method: 'GET', roles: 'public' } as const;
const readiness = z.object({
  status: z.enum(['ready', 'not_ready']),
  checks: z.record(z.string(), z.boolean()),
});

const SERVICE_ROUTES = {
  live: {
    ...open,
    path: '/health/live',
    summary: 'Whether the process answers',
    response: z.object({ status: z.string() }),
  },
  ready: { ...open, path: '/health/ready', summary: 'Whether it can work; 503 if not', response: readiness },
  openApi: { ...open, path: '/openapi.json', summary: 'This document', response: z.unknown() },
  asyncApi: {
    ...open,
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

export const ROUTE_GROUPS = {
  Cycles: CYCLE_ROUTES,
  Concessions: CONCESSION_ROUTES,
  Properties: PROPERTY_ROUTES,
  Imports: IMPORT_ROUTES,
  Exchange: EXCHANGE_ROUTES,
  Templates: TEMPLATE_ROUTES,
  Notifications: NOTIFICATION_ROUTES,
  Oversight: OVERSIGHT_ROUTES,
  Users: USER_ROUTES,
  'Sign-in': AUTH_ROUTES,
  Service: SERVICE_ROUTES,
};

export const ROUTES = {
  ...CYCLE_ROUTES,
  ...CONCESSION_ROUTES,
  ...PROPERTY_ROUTES,
  ...IMPORT_ROUTES,
  ...EXCHANGE_ROUTES,
  ...TEMPLATE_ROUTES,
  ...NOTIFICATION_ROUTES,
  ...OVERSIGHT_ROUTES,
  ...USER_ROUTES,
  ...AUTH_ROUTES,
  ...SERVICE_ROUTES,
};

export type RouteName = keyof typeof ROUTES;
