import { z } from 'zod';
import { HOLD_CAUSES, type HoldEventData } from '#domain';
import { EXTENSIBLE } from '../shared/field.schemas.js';
import { heldItem } from './hold.schemas.js';

const hold = { holdId: z.string(), item: heldItem, reason: z.string(), by: z.string() };

export const HOLD_EVENTS = {
  'hold.placed': z.object({
    ...hold,
    cause: z.enum(HOLD_CAUSES).meta(EXTENSIBLE),
    cycleId: z.string().optional().describe('The cycle in which a rejection was withdrawn'),
  }),
  'hold.lifted': z.object({ ...hold, placedBy: z.string() }),
} satisfies Record<keyof HoldEventData, z.ZodType>;
