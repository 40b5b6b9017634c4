import { z } from 'zod';
import type { Returned } from '#domain';
import { approvalRef, decision, status, text, time } from '../shared/field.schemas.js';
import { CYCLE } from '../cycles/cycle.routes.js';
import { EVERYONE, REQUESTERS, type Route } from '../http/route.js';

const IMPORT = '/v1/imports/{importId}';

const exportQuery = z.object({
  format: z.enum(['pdm', 'plcs', 'xml', 'csv']).describe('`csv` is the table of signatures'),
  form: z
    .enum(['single', 'hierarchy'])
    .default('single')
    .describe('For `pdm`: one approval with many sign-offs, or a part for each'),
});

const difference = z
  .object({
    cycleId: z.string(),
    signOffs: z.array(
      z.object({
        approvalId: z.string(),
        approver: z.string(),
        name: z.string(),
        decision,
        signedAt: z.string().nullable(),
        refusal: z.object({ code: z.string(), message: z.string() }).nullable(),
      }),
    ),
    others: z.array(z.string()).describe('Whatever else differs. None of it is taken over'),
  })
  .meta({ id: 'Difference' });

const signature = z.object({
  party: text(200),
  name: text(200),
  decision,
  signedAt: time.optional(),
  comment: text(4000).optional(),
  concession: approvalRef.optional(),
});
const returned = z.strictObject({
  started: time,
  approvals: z.array(
    z.object({
      id: text(400),
      status,
      round: z.int(),
      content: text(64),
      scope: text(64).optional(),
      statusText: text(200).optional(),
      signatures: z.array(signature),
    }),
  ),
}) satisfies z.ZodType<Returned>;

const differences = z.object({ items: z.array(difference), next: z.null() });
const download = {
  method: 'GET',
  roles: EVERYONE,
  query: exportQuery,
  response: 'application/octet-stream',
} as const;
const LOSSES =
  'The headers Countersign-Only-In-Notes and Countersign-Left-Out name what the format cannot hold';

export type ExportQuery = z.infer<typeof exportQuery>;

export const EXCHANGE_ROUTES = {
  exportCycle: { ...download, path: `${CYCLE}/export`, summary: `Export a cycle. ${LOSSES}` },
  exportItem: {
    ...download,
    path: '/v1/items/export',
    summary: "Export an item's cycles and properties",
    query: exportQuery.extend({ id: text(1000), version: text(1000).optional() }),
  },
  exportImport: {
    ...download,
    path: `${IMPORT}/export`,
    summary: 'Export all that an import brought, as it stands now',
  },
  compareCycle: {
    method: 'POST',
    path: `${CYCLE}/comparisons`,
    summary: 'Compare a cycle with what a client has read from a returned file. Changes nothing',
    roles: REQUESTERS,
    body: returned,
    response: difference,
  },
  getDifference: {
    method: 'GET',
    path: `${IMPORT}/difference`,
    summary: 'What a returned file has that its cycles have not',
    roles: REQUESTERS,
    response: differences,
  },
  mergeImport: {
    method: 'POST',
    path: `${IMPORT}/merge`,
    summary: "Submit a returned file's new sign-offs to its cycles",
    roles: REQUESTERS,
    body: z.strictObject({}),
    response: differences,
  },
} as const satisfies Record<string, Route>;
