import { z } from 'zod';
import { HOLD_CAUSES, HOLD_STATES } from '#domain';
import { reasonRequest } from '../cycles/cycle-request.schemas.js';
import { pageQuery } from '../http/page.schemas.js';
import { item, itemId } from '../shared/domain.schemas.js';
import { EXTENSIBLE, text } from '../shared/field.schemas.js';

const named = z.object({ id: z.string(), name: z.string() });

export const heldItem = z.object({ id: z.string(), version: z.string().nullable() });

export const holdRequest = z.strictObject({
  item: z
    .union([item, itemId])
    .transform((given) =>
      typeof given === 'string'
        ? { id: given, version: null }
        : { id: given.id, version: given.version || null },
    )
    .describe('An item, or only its id. With no version, every version is held'),
  reason: reasonRequest.shape.reason,
});

export const holdQuery = pageQuery.extend({
  item: text(1000).describe("An item's id"),
  version: text(1000).optional().describe('Default: every version'),
  state: z.enum([...HOLD_STATES, 'all']).default('active'),
});

export const holdResponse = z
  .object({
    id: z.string(),
    item: heldItem,
    reason: z.string(),
    cause: z.enum(HOLD_CAUSES).meta(EXTENSIBLE),
    by: named.describe(
      'The user who placed it, or the party who said no. The id is empty if a file does not say who did',
    ),
    placedAt: z.string(),
    state: z
      .enum(HOLD_STATES)
      .describe('`over`: whoever said no has since approved the item for the same purpose'),
    cycleId: z.string().optional(),
    approvalId: z.string().optional(),
    lifted: z.object({ by: named, at: z.string(), reason: z.string() }).optional(),
    mayLift: z.boolean().describe('Whether the caller may lift it'),
  })
  .meta({ id: 'Hold' });

export type HoldView = z.infer<typeof holdResponse>;
