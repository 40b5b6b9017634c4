import { z } from 'zod';
import type { Returned } from '#domain';
import { approvalRef, decision, itemResponse, status } from '../shared/domain.schemas.js';
import { text, time } from '../shared/field.schemas.js';

export const difference = z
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
  statusOnly: z.boolean().optional(),
});

export const returnedCycle = z.strictObject({
  started: time,
  approvals: z.array(
    z.object({
      id: text(400),
      status,
      round: z.int(),
      content: text(64),
      scope: text(64).optional(),
      statusText: text(200).optional(),
      attachments: z.array(text(64)).optional(),
      signatures: z.array(signature),
      retractions: z.array(z.object({ party: text(200), name: text(200), status: text(200) })).optional(),
      failedConditions: z.array(text(200)).optional(),
      exportedRefusal: z.object({ status, rejectedBy: z.array(text(200)) }).optional(),
      items: z.array(itemResponse).optional(),
    }),
  ),
}) satisfies z.ZodType<Returned>;

export const differences = z.object({ items: z.array(difference), next: z.null() });
