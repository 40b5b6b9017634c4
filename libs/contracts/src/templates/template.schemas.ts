import { z } from 'zod';
import { cycleRequest } from '../cycles/cycle-request.schemas.js';
import { item } from '../shared/domain.schemas.js';
import { optional, orNull, pathId, text } from '../shared/field.schemas.js';

export const templateCycle = cycleRequest
  .omit({ id: true })
  .extend({ separationOfDuties: z.boolean().default(true) });

export const templateRequest = z.strictObject({
  id: pathId,
  description: orNull(text(2000)),
  cycle: z
    .record(z.string(), z.unknown())
    .describe('As for POST /v1/cycles, with no id. `separationOfDuties` is on unless it says otherwise'),
});

export const templateResponse = z
  .object({
    id: z.string(),
    version: z.int(),
    description: z.string().nullable(),
    author: z.string(),
    createdAt: z.string(),
    cycle: z.record(z.string(), z.unknown()),
  })
  .meta({ id: 'Template' });

export const fromTemplate = z.strictObject({
  id: cycleRequest.shape.id,
  title: optional(text(200)),
  version: optional(z.int()).describe('Default: the latest'),
  items: z.array(item).min(1).max(20_000).describe('Given to each topmost approval that names none'),
});

export type Template = z.infer<typeof templateResponse>;
