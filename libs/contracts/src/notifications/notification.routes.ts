import { pageOf } from '../http/page.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { USER } from '../identity/user.routes.js';
import { delegationRequest, delegationResponse, preferences } from './notification.schemas.js';

const anyRole = { roles: EVERYONE } as const;

export const NOTIFICATION_ROUTES = {
  streamNotices: {
    ...anyRole,
    method: 'GET',
    path: '/v1/stream',
    summary: "The caller's notices as server-sent events. Last-Event-ID resumes",
    response: 'text/event-stream',
  },
  getPreferences: {
    ...anyRole,
    method: 'GET',
    path: `${USER}/preferences`,
    summary: "Read a user's preferences",
    response: preferences,
  },
  setPreferences: {
    ...anyRole,
    method: 'PUT',
    path: `${USER}/preferences`,
    summary: 'Replace them',
    body: preferences,
    response: preferences,
  },
  listDelegations: {
    ...anyRole,
    method: 'GET',
    path: `${USER}/delegations`,
    summary: "A user's delegations that have not ended",
    response: pageOf(delegationResponse),
  },
  delegate: {
    ...anyRole,
    method: 'POST',
    path: `${USER}/delegations`,
    summary: 'Let another user sign in their place for a period',
    body: delegationRequest,
    status: 201,
    response: delegationResponse,
  },
  endDelegation: {
    ...anyRole,
    method: 'DELETE',
    path: `${USER}/delegations/{delegationId}`,
    summary: 'End a delegation',
    status: 204,
  },
} as const satisfies Record<string, Route>;
