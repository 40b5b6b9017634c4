import { z } from 'zod';
import { cycleRequest } from './cycle-requests.js';
import { item, optional, orNull, pathId, text } from './basics.js';

const waitingParty = z.object({
  party: z.string(),
  name: z.string(),
  turns: z.int(),
  overdue: z.int(),
  since: z.string(),
});

export const overview = z
  .object({
    open: z.int().describe('Cycles that are not yet approved'),
    stalled: z.int(),
    overdue: z.int().describe('Turns past their due time'),
    waitingFor: z.array(waitingParty).describe('The fifty who have been waited for longest'),
    unreached: z.array(waitingParty).describe('For admins: parties whose turns reach no user'),
    overdueTurns: z
      .array(
        z.object({
          cycleId: z.string(),
          approvalId: z.string(),
          title: z.string(),
          name: z.string(),
          dueAt: z.string(),
        }),
      )
      .describe('The twenty most overdue'),
  })
  .meta({ id: 'Overview' });

export const auditPage = z.object({
  cycles: z.int(),
  entries: z.int(),
  items: z
    .array(
      z.object({ cycleId: z.string(), sequence: z.int().nullable(), code: z.string(), message: z.string() }),
    )
    .describe('What is wrong'),
  next: z.string().nullable(),
});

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

export type Overview = z.infer<typeof overview>;
export type WaitingParty = z.infer<typeof waitingParty>;
export type AuditPage = z.infer<typeof auditPage>;
export type Template = z.infer<typeof templateResponse>;
