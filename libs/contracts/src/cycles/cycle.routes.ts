import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { EVERYONE, REQUESTERS, type Route } from '../http/route.js';
import { status } from '../shared/domain.schemas.js';
import { text, time } from '../shared/field.schemas.js';
import {
  approvalRequest,
  approverRequest,
  changeRequest,
  cycleRequest,
  extensionRequest,
  reasonRequest,
  reassignRequest,
  relationshipRequest,
  signOffRequest,
} from './cycle-request.schemas.js';
import { cycleResponse, historyEntry } from './cycle-response.schemas.js';

export const CYCLE = '/v1/cycles/{cycleId}';
export const APPROVAL = `${CYCLE}/approvals/{approvalId}` as const;
const change = { method: 'POST', roles: REQUESTERS, response: cycleResponse } as const;

const cycleFilter = z.object({
  import: text(100).optional(),
  item: text(1000).optional().describe("An item's id"),
  party: text(200).optional().describe("An approver's id"),
  status: status.optional(),
  stalled: z.stringbool().optional(),
  q: text(200).optional().describe('Words that start words of the title, an item or an approver'),
  from: time.optional().describe('Started at or after'),
  to: time.optional().describe('Started at or before'),
});

export type CycleFilter = z.infer<typeof cycleFilter>;

export const CYCLE_ROUTES = {
  createCycle: { ...change, path: '/v1/cycles', summary: 'Start a cycle', body: cycleRequest, status: 201 },
  listCycles: {
    method: 'GET',
    path: '/v1/cycles',
    summary: 'Find cycles, newest first',
    roles: EVERYONE,
    query: pageQuery.extend(cycleFilter.shape),
    response: pageOf(cycleResponse),
  },
  getCycle: { method: 'GET', path: CYCLE, summary: 'Read a cycle', roles: EVERYONE, response: cycleResponse },
  getHistory: {
    method: 'GET',
    path: `${CYCLE}/history`,
    summary: 'Read its history, oldest first',
    roles: EVERYONE,
    query: pageQuery,
    response: pageOf(historyEntry),
  },
  signOff: {
    ...change,
    path: `${APPROVAL}/sign-offs`,
    summary: 'Approve or reject',
    roles: ['approver', 'integration'],
    body: signOffRequest,
    status: 201,
  },
  withdraw: { ...change, path: `${APPROVAL}/withdraw`, summary: 'Withdraw an approval', body: changeRequest },
  reopen: { ...change, path: `${APPROVAL}/reopen`, summary: 'Start a new round', body: changeRequest },
  recompute: {
    ...change,
    path: `${APPROVAL}/recompute`,
    summary: "Replace a file's status with the one that the rules give",
    body: changeRequest,
  },
  cancelCycle: {
    ...change,
    path: `${CYCLE}/cancel`,
    summary: 'Give up the whole request',
    body: reasonRequest,
  },
  acceptCycle: {
    ...change,
    path: `${CYCLE}/accept`,
    summary: "Vouch for the statuses in a file's cycle",
    roles: ['quality'],
    body: reasonRequest,
  },
  extendCycle: {
    ...change,
    path: `${CYCLE}/changes`,
    summary: 'Add approvals, approvers and relationships in one step',
    body: extensionRequest,
  },
  addApproval: {
    ...change,
    path: `${CYCLE}/approvals`,
    summary: 'Add an approval',
    body: approvalRequest,
    status: 201,
  },
  addRelationship: {
    ...change,
    path: `${CYCLE}/relationships`,
    summary: 'Add a relationship',
    body: relationshipRequest,
    status: 201,
  },
  addApprover: {
    ...change,
    path: `${APPROVAL}/approvers`,
    summary: 'Add an approver',
    body: approverRequest,
    status: 201,
  },
  removeApprover: {
    ...change,
    method: 'DELETE',
    path: `${APPROVAL}/approvers/{partyId}`,
    summary: 'Remove an approver who has not signed',
    query: z.object({
      reason: text(4000).optional().describe('For a client that sends no body with DELETE'),
    }),
    body: changeRequest,
  },
  reassign: {
    ...change,
    path: `${APPROVAL}/approvers/{partyId}/reassign`,
    summary: 'Ask someone else in place of an approver who has not signed',
    body: reassignRequest,
  },
  previewCycle: {
    ...change,
    path: '/v1/cycle-previews',
    summary: 'See how a cycle would start, or why it would be refused. Stores nothing',
    body: cycleRequest,
  },
  getOutcome: {
    method: 'GET',
    path: '/v1/commands/{commandId}',
    summary: 'Ask how a write that answered 202 came out',
    roles: EVERYONE,
    query: z.object({
      request: z
        .string()
        .max(100)
        .optional()
        .describe('Tells the write from another with the same Idempotency-Key'),
    }),
    response: z.unknown(),
  },
} as const satisfies Record<string, Route>;
