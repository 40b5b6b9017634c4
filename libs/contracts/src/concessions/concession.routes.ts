import { z } from 'zod';
import { approverRequest } from '../cycles/cycle-request.schemas.js';
import { cycleResponse } from '../cycles/cycle-response.schemas.js';
import { APPROVAL } from '../cycles/cycle.routes.js';
import { REQUESTERS, type Route } from '../http/route.js';
import { optional, orNull, pathId, text, time } from '../shared/field.schemas.js';
import { amendRequest, evaluationRequest, termsRequest, useRequest } from './concession.schemas.js';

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
} as const satisfies Record<string, Route>;
