import { z } from 'zod';
import { optional, orNull, pathId, text, time } from '../shared/field.schemas.js';
import {
  amendRequest,
  coverResponse,
  evaluationRequest,
  termsRequest,
  useRequest,
} from './concession.schemas.js';
import { approverRequest } from '../cycles/cycle-request.schemas.js';
import { cycleResponse } from '../cycles/cycle-response.schemas.js';
import { APPROVAL, itemQuery } from '../cycles/cycle.routes.js';
import { EVERYONE, REQUESTERS, type Route } from '../http/route.js';

const write = { method: 'POST', roles: REQUESTERS, response: cycleResponse } as const;

const draftRequest = z.strictObject({
  id: optional(pathId),
  title: optional(text(200)),
  restricted: z.boolean().default(false),
  separationOfDuties: z.boolean().default(false),
  approvers: z.array(approverRequest).max(1000).default([]),
  dueAt: orNull(time),
  justification: optional(text(10_000)).describe('Why the departure is acceptable'),
  concession: termsRequest.prefault({}),
});

export const CONCESSION_ROUTES = {
  draftConcession: {
    ...write,
    path: '/v1/properties/{propertyId}/concessions',
    summary: 'Start a concession for a nonconforming property, with its reading as evidence',
    body: draftRequest,
    status: 201,
  },
  amendConcession: {
    ...write,
    path: `${APPROVAL}/amend`,
    summary: "Replace a concession's terms, which starts a new round",
    body: amendRequest,
  },
  evaluateCondition: {
    ...write,
    path: `${APPROVAL}/conditions/{condition}/evaluations`,
    summary: 'Evaluate a text condition, by its position from 0',
    roles: ['approver'],
    body: evaluationRequest,
    status: 201,
  },
  useConcession: {
    ...write,
    path: `${APPROVAL}/uses`,
    summary: "Draw on a concession's quantity",
    roles: ['requester', 'integration'],
    body: useRequest,
    status: 201,
  },
  getCoverage: {
    method: 'GET',
    path: '/v1/items/coverage',
    summary: 'Does a concession cover this item?',
    roles: EVERYONE,
    query: itemQuery,
    response: coverResponse,
  },
  uploadDocument: {
    method: 'POST',
    path: '/v1/documents',
    summary: 'Store a document, to cite by its hash',
    roles: ['requester', 'approver'],
    query: z.object({ name: text(200).min(1).default('document') }),
    body: 'bytes',
    status: 201,
    response: z.object({ id: z.string(), name: z.string(), sha256: z.string() }),
  },
  getDocument: {
    method: 'GET',
    path: '/v1/documents/{sha256}',
    summary: 'Download a document',
    roles: EVERYONE,
    response: 'application/octet-stream',
  },
} as const satisfies Record<string, Route>;
