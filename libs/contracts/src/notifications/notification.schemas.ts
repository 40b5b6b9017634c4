import { z } from 'zod';
import { heldItem } from '../holds/hold.schemas.js';
import { userId } from '../identity/user.schemas.js';
import { EXTENSIBLE, listOf, orNull, text, time } from '../shared/field.schemas.js';

/** The kinds of notice that a user can mute. */
const NOTICE_KINDS = [
  'your_turn',
  'reminder',
  'overdue',
  'escalated',
  'turn_ended',
  'decided',
  'stalled',
  'reopened',
  'concession_expiring',
  'coverage_lost',
  'import_failed',
  'hold_placed',
  'hold_lifted',
  'rejection_held',
  'cancelled',
  'accepted',
] as const;

export const noticeResponse = z
  .object({
    id: z.string(),
    sequence: z.int().describe("Counts one user's notices from 1"),
    kind: z.enum([...NOTICE_KINDS, 'dead_letters']).meta(EXTENSIBLE),
    at: z.string(),
    cycleId: z.string().optional(),
    approvalId: z.string().optional(),
    importId: z.string().optional(),
    item: heldItem.optional().describe('The item of a hold'),
    detail: z.string().optional(),
  })
  .meta({ id: 'Notice' });

function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time of day such as 07:30');

export const preferences = z.strictObject({
  channels: z
    .array(z.enum(['mail', 'live']))
    .max(2)
    .default(['mail', 'live']),
  muted: listOf(z.enum(NOTICE_KINDS).meta(EXTENSIBLE), NOTICE_KINDS.length).describe(
    'Kinds of notice not to mail',
  ),
  timeZone: text(60).refine(isTimeZone, 'must be a time zone such as Europe/Berlin').default('UTC'),
  quietHours: orNull(
    z
      .strictObject({ from: timeOfDay, to: timeOfDay })
      .refine(({ from, to }) => from !== to, 'must not be the whole day'),
  ),
  digestAt: orNull(timeOfDay).describe('One mail a day, at this time'),
});

export const delegationRequest = z.strictObject({
  to: userId,
  from: time.optional().describe('Default: now'),
  until: time,
});
export const delegationResponse = z
  .object({ id: z.string(), to: z.string(), from: z.string(), until: z.string() })
  .meta({ id: 'Delegation' });

export const DEFAULT_PREFERENCES = preferences.parse({});

export type Notice = z.infer<typeof noticeResponse>;
export type NoticeKind = Notice['kind'];
export type Preferences = z.infer<typeof preferences>;
export type Delegation = z.infer<typeof delegationResponse>;
