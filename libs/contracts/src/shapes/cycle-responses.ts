import { z } from 'zod';
import { CHANNELS, type CycleView } from '#domain';
import { approvalRef, decision, reason, status } from './basics.js';
import { relationship } from './cycle-requests.js';
import { identifier, justification, localText } from './record.js';

const maybe = z.string().nullable();
const named = z.object({ id: z.string(), name: z.string() });

/** Items and parties from files are not held to the lengths that requests are. */
export const itemResponse = z.object({ type: z.string(), id: z.string(), version: maybe, name: maybe });
export const party = named
  .extend({ organization: maybe, placeholder: z.boolean().optional() })
  .meta({ id: 'Party' });

const approver = z
  .object({
    party,
    role: maybe,
    decision: decision.nullable(),
    signedAt: maybe,
    turn: z.boolean(),
    channel: z
      .enum(CHANNELS)
      .optional()
      .describe('How the signature came. `file`: taken from a file, not made here'),
    signedBy: named.optional(),
    comment: z.string().optional(),
    concession: approvalRef.optional(),
    contentHash: z.string().optional().describe('The hash of what was signed'),
  })
  .meta({ id: 'Approver' });

const approval = z
  .object({
    id: z.string(),
    kind: z.enum(['approval', 'concession']),
    purpose: maybe,
    status,
    effectiveStatus: status,
    statusAt: maybe,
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
    identifiers: z.array(identifier),
    names: z.array(localText),
    descriptions: z.array(localText),
    classifications: z.array(z.string()),
    reasons: z.array(justification),
    validDate: maybe,
    dueAt: maybe,
    contentHash: z.string(),
  })
  .meta({ id: 'Approval' });

export const cycleResponse = z
  .object({
    id: z.string(),
    version: z.int(),
    title: z.string(),
    requester: maybe,
    restricted: z.boolean(),
    importId: maybe,
    createdAt: maybe,
    status,
    stalled: z.boolean(),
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
    actor: named.extend({ channel: z.enum(CHANNELS), isUser: z.boolean() }),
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
    kind: z.enum(['approval', 'concession']),
    purpose: maybe,
    round: z.int(),
    party,
    role: maybe,
    items: z.array(itemResponse).describe('The first ten; if it names none, those of what it is part of'),
    since: z.string(),
    dueAt: maybe,
    contentHash: z.string(),
  })
  .meta({ id: 'Turn' });

export const itemStatusResponse = z.object({ status, reasons: z.array(reason) }).meta({ id: 'ItemStatus' });

export type HistoryEntry = z.infer<typeof historyEntry>;
export type InboxEntry = z.infer<typeof inboxEntry>;
