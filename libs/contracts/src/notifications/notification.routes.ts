import { z } from 'zod';
import { delegationRequest, delegationResponse, preferences } from './notification.schemas.js';
import { deliveryResponse, webhookChange, webhookRequest, webhookResponse } from './webhook.schemas.js';
import { ADMINS, EVERYONE, pageOf, pageQuery, type Route } from '../http/route.js';
import { USER } from '../identity/user.routes.js';

const WEBHOOK = '/v1/webhooks/{webhookId}';
const withSecret = webhookResponse.extend({ secret: z.string() });
const own = { roles: EVERYONE } as const;
const admins = { roles: ADMINS } as const;

export const NOTIFICATION_ROUTES = {
  streamNotices: {
    ...own,
    method: 'GET',
    path: '/v1/stream',
    summary: "The caller's notices as server-sent events. Last-Event-ID resumes",
    response: 'text/event-stream',
  },
  getPreferences: {
    ...own,
    method: 'GET',
    path: `${USER}/preferences`,
    summary: "Read a user's preferences",
    response: preferences,
  },
  setPreferences: {
    ...own,
    method: 'PUT',
    path: `${USER}/preferences`,
    summary: 'Replace them',
    body: preferences,
    response: preferences,
  },
  listDelegations: {
    ...own,
    method: 'GET',
    path: `${USER}/delegations`,
    summary: "A user's delegations that have not ended",
    response: pageOf(delegationResponse),
  },
  delegate: {
    ...own,
    method: 'POST',
    path: `${USER}/delegations`,
    summary: 'Let another user sign in their place for a period',
    body: delegationRequest,
    status: 201,
    response: delegationResponse,
  },
  endDelegation: {
    ...own,
    method: 'DELETE',
    path: `${USER}/delegations/{delegationId}`,
    summary: 'End a delegation',
    status: 204,
  },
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
