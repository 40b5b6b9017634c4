import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { ADMINS, EVERYONE, type Route } from '../http/route.js';
import { text } from '../shared/field.schemas.js';
import { DEAD_LETTER } from './dead-letter.messages.js';
import { auditPage, overview } from './operations.schemas.js';

const deadLetter = z.intersection(
  DEAD_LETTER.data,
  z.object({ id: z.string(), at: z.string(), replayedAt: z.string().nullable() }),
);

export const OPERATIONS_ROUTES = {
  getOverview: {
    method: 'GET',
    path: '/v1/overview',
    summary: 'What is open, overdue and stalled, and who is waited for',
    roles: EVERYONE,
    response: overview,
  },
  verifyAudit: {
    method: 'GET',
    path: '/v1/audit',
    summary: 'Check a page of cycles against their histories',
    roles: ADMINS,
    query: pageQuery.extend({ cycle: text(400).optional() }),
    response: auditPage,
  },
  listDeadLetters: {
    method: 'GET',
    path: '/v1/dead-letters',
    summary: 'Messages that could not be understood, newest first',
    roles: ADMINS,
    query: pageQuery,
    response: pageOf(deadLetter),
  },
  replayDeadLetter: {
    method: 'POST',
    path: '/v1/dead-letters/{letterId}/replay',
    summary: 'Put one back on its topic',
    roles: ADMINS,
    status: 204,
  },
} as const satisfies Record<string, Route>;
