import { z } from 'zod';
import { DEAD_LETTER } from '../kafka/messages.js';
import { text } from '../shapes/basics.js';
import { cycleResponse } from '../shapes/cycle-responses.js';
import { auditPage, fromTemplate, overview, templateRequest, templateResponse } from '../shapes/oversight.js';
import { ADMINS, EVERYONE, pageOf, pageQuery, REQUESTERS, type Route } from './route.js';

const TEMPLATE = '/v1/templates/{templateId}';
const deadLetter = z.intersection(
  DEAD_LETTER.data,
  z.object({ id: z.string(), at: z.string(), replayedAt: z.string().nullable() }),
);

export const TEMPLATE_ROUTES = {
  saveTemplate: {
    method: 'POST',
    path: '/v1/templates',
    summary: 'Save a template. Under an id that exists, it is the next version',
    roles: REQUESTERS,
    body: templateRequest,
    status: 201,
    response: templateResponse,
  },
  listTemplates: {
    method: 'GET',
    path: '/v1/templates',
    summary: 'The latest version of each template',
    roles: REQUESTERS,
    query: pageQuery,
    response: pageOf(templateResponse),
  },
  getTemplate: {
    method: 'GET',
    path: TEMPLATE,
    summary: 'Read a template',
    roles: REQUESTERS,
    query: z.object({ version: z.coerce.number().int().optional() }),
    response: templateResponse,
  },
  startFromTemplate: {
    method: 'POST',
    path: `${TEMPLATE}/cycles`,
    summary: 'Start a cycle from a template',
    roles: REQUESTERS,
    body: fromTemplate,
    status: 201,
    response: cycleResponse,
  },
} as const satisfies Record<string, Route>;

export const OVERSIGHT_ROUTES = {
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
