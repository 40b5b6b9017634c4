import { z } from 'zod';
import { CHANNELS, type CycleView } from '#domain';
import { concessionResponse } from '../concessions/concession.schemas.js';
import {
  approvalKind,
  approvalRef,
  decision,
  itemResponse,
  party,
  reason,
  status,
} from '../shared/domain.schemas.js';
import { justificationResponse, textResponse } from './approval-metadata.schemas.js';
import { relationship } from './cycle-request.schemas.js';

const nullableString = z.string().nullable();
const idAndName = z.object({ id: z.string(), name: z.string() });

const approver = z
  .object({
    party,
    role: nullableString,
    decision: decision.nullable(),
    signedAt: nullableString,
    turn: z.boolean(),
    channel: z
      .enum(CHANNELS)
      .optional()
      .describe('How the signature came. `file`: taken from a file, not made here'),
    signedBy: idAndName.optional(),
    onBehalfOf: idAndName.optional().describe('Who delegated to `signedBy`'),
    relayed: z.boolean().optional().describe('`signedBy` only passed it on'),
    comment: z.string().optional(),
    concession: approvalRef.optional(),
    contentHash: z.string().optional().describe('The hash of what was signed'),
  })
  .meta({ id: 'Approver' });

const approval = z
  .object({
    id: z.string(),
    kind: approvalKind,
    purpose: nullableString,
    status,
    effectiveStatus: status,
    statusAt: nullableString,
    statusFromFile: z.boolean(),
    boilerplate: z.boolean(),
    round: z.int(),
    quorum: z.int(),
    blockedBy: z.array(z.string()),
    overriddenBy: z.array(z.string()),
    items: z.array(itemResponse),
    approvers: z.array(approver),
    source: z
      .object({ ref: z.string(), line: z.int().optional(), statusText: z.string().optional() })
      .optional(),
    identifiers: z.array(z.object({ id: z.string(), owner: nullableString })),
    names: z.array(textResponse),
    descriptions: z.array(textResponse),
    classifications: z.array(z.string()),
    reasons: z.array(justificationResponse),
    validDate: nullableString,
    effectivity: z.object({ from: z.string(), to: nullableString }).optional(),
    dueAt: nullableString,
    dueIn: nullableString.optional(),
    reminders: z
      .object({ before: z.array(z.string()), after: z.array(z.string()), every: nullableString })
      .nullable()
      .optional(),
    escalation: z.array(z.object({ after: z.string(), to: z.string() })).optional(),
    concession: concessionResponse.optional(),
    contentHash: z.string(),
  })
  .meta({ id: 'Approval' });

export const cycleResponse = z
  .object({
    id: z.string(),
    version: z.int(),
    title: z.string(),
    requester: nullableString,
    restricted: z.boolean(),
    separationOfDuties: z.boolean(),
    reauthenticate: z.boolean(),
    importId: nullableString,
    createdAt: nullableString,
    status,
    stalled: z.boolean(),
    importedByQuality: z.literal(true).optional(),
    accepted: z
      .object({ by: z.object({ id: z.string(), name: z.string() }), at: z.string(), reason: z.string() })
      .optional()
      .describe("Who vouched for the cycle's file"),
    superseded: z
      .boolean()
      .optional()
      .describe('True if a later statement has taken the place of an approval in it'),
    supersededBy: z
      .array(z.string())
      .optional()
      .describe('The cycles with those statements, as far as the caller may see them'),
    fileDoubts: z
      .array(reason)
      .optional()
      .describe("Why the statuses in the cycle's file do not count, such as `not_accepted`"),
    reasons: z.array(reason),
    approvals: z.array(approval),
    relationships: z.array(relationship),
  })
  .meta({ id: 'Cycle' }) satisfies z.ZodType<CycleView>;

export const historyEntry = z
  .object({
    sequence: z.int(),
    version: z.int().describe("The cycle's version after it"),
    at: z.string(),
    type: z.string().describe('The type of its first event'),
    actor: idAndName.extend({ channel: z.enum(CHANNELS), isUser: z.boolean() }),
    causationId: z.string(),
    command: z.object({ type: z.string() }),
    refusal: z.object({ code: z.string(), message: z.string() }).optional(),
    events: z.array(z.object({ type: z.string(), data: z.unknown() })),
    hash: z.string(),
  })
  .meta({ id: 'HistoryEntry' });

export const inboxEntry = z
  .object({
    cycleId: z.string(),
    approvalId: z.string(),
    title: z.string(),
    kind: approvalKind,
    purpose: nullableString,
    round: z.int(),
    party,
    role: nullableString,
    reauthenticate: z.boolean(),
    onBehalfOf: idAndName.optional().describe('Who delegated it to the caller'),
    items: z.array(itemResponse).describe('The first ten; if it names none, those of what it is part of'),
    since: z.string(),
    dueAt: nullableString,
    contentHash: z.string(),
  })
  .meta({ id: 'Turn' });

export type HistoryEntryView = z.infer<typeof historyEntry>;
export type InboxEntry = z.infer<typeof inboxEntry>;
