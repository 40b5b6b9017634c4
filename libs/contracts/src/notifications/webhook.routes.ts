import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { ADMINS, type Route } from '../http/route.js';
import { deliveryResponse, webhookChange, webhookRequest, webhookResponse } from './webhook.schemas.js';

const WEBHOOK = '/v1/webhooks/{webhookId}';
const withSecret = webhookResponse.extend({ secret: z.string() });
const admins = { roles: ADMINS } as const;

export const WEBHOOK_ROUTES = {
  createWebhook: {
    ...admins,
    method: 'POST',
    path: '/v1/webhooks',
    summary: 'Add a webhook',
    body: webhookRequest,
    status: 201,
    response: withSecret,
  },
  listWebhooks: {
    ...admins,
    method: 'GET',
    path: '/v1/webhooks',
    summary: 'List webhooks',
    response: pageOf(webhookResponse),
  },
  getWebhook: {
    ...admins,
    method: 'GET',
    path: WEBHOOK,
    summary: 'Read a webhook',
    response: webhookResponse,
  },
  changeWebhook: {
    ...admins,
    method: 'PATCH',
    path: WEBHOOK,
    summary: 'Change a webhook, or switch it off or on',
    body: webhookChange,
    response: webhookResponse,
  },
  deleteWebhook: { ...admins, method: 'DELETE', path: WEBHOOK, summary: 'Remove a webhook', status: 204 },
  rotateSecret: {
    ...admins,
    method: 'POST',
    path: `${WEBHOOK}/rotate`,
    summary: 'Issue a new secret. The old one also signs for 24 hours',
    body: z.strictObject({}),
    response: withSecret,
  },
  listDeliveries: {
    ...admins,
    method: 'GET',
    path: `${WEBHOOK}/deliveries`,
    summary: 'The delivery log, newest first',
    query: pageQuery,
    response: pageOf(deliveryResponse),
  },
  redeliver: {
    ...admins,
    method: 'POST',
    path: `${WEBHOOK}/deliveries/{deliveryId}/redeliver`,
    summary: 'Send a delivery again, under the same webhook-id',
    status: 204,
  },
} as const satisfies Record<string, Route>;
