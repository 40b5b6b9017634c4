import { pageOf, pageQuery } from '../http/page.schemas.js';
import { EVERYONE, type Route } from '../http/route.js';
import { inboxEntry } from './cycle-response.schemas.js';

export const INBOX_ROUTES = {
  getInbox: {
    method: 'GET',
    path: '/v1/inbox',
    summary: "The caller's turns, most urgent first",
    roles: EVERYONE,
    query: pageQuery,
    response: pageOf(inboxEntry),
  },
} as const satisfies Record<string, Route>;
