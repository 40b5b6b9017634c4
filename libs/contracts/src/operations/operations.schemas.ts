import { z } from 'zod';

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

export type Overview = z.infer<typeof overview>;
export type WaitingParty = z.infer<typeof waitingParty>;
export type AuditPage = z.infer<typeof auditPage>;
