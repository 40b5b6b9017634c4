import { z } from 'zod';
import { CHANNELS, type Actor, type Command, type PropertyDraft, type Reading } from '#domain';
import { describeIssues, id, optional, text, time } from '../shared/field.schemas.js';
import { signOffFields } from './cycle-request.schemas.js';
import { propertyRequest } from '../properties/property.schemas.js';

/** A CloudEvent's `type`, with the shape of its data. */
export interface MessageType<Data> {
  readonly type: string;
  readonly data: z.ZodType<Data>;
}

export type DataOf<Type> = Type extends MessageType<infer Data> ? Data : never;

function messageType<Data>(name: string, data: z.ZodType<Data>): MessageType<Data> {
  return { type: `countersign.${name}`, data };
}

export const submittedSignOff = z
  .object({
    cycleId: optional(id),
    approvalId: optional(id),
    item: optional(z.object({ id: text(1000), version: optional(text(1000)) })),
    purpose: optional(text(1000)),
    approver: id,
    signedAt: optional(time),
    ...signOffFields,
  })
  .refine(
    ({ cycleId, approvalId, item }) =>
      (cycleId !== undefined && approvalId !== undefined) || item !== undefined,
    'needs cycleId and approvalId, or item',
  );

export const SIGN_OFF_SUBMITTED = messageType('sign-off.submitted', submittedSignOff);

const actor = z.object({
  channel: z.enum(CHANNELS),
  id: z.string(),
  name: z.string(),
  isUser: z.boolean(),
  isAdmin: z.boolean().optional(),
  justAuthenticated: z.boolean().optional(),
}) satisfies z.ZodType<Actor>;

/** What the services send one another was checked where it came in, so here it need only be of the right kind. */
function trusted<Shape>(field: keyof Shape & string): z.ZodType<Shape> {
  return z.custom<Shape>((value) => typeof value === 'object' && value !== null && field in value);
}

/** `fingerprint` is a hash of the request, to tell a repeat from another request under the same idempotency key. */
export const CYCLE_COMMAND = messageType(
  'internal.cycle-command',
  z.object({
    cycleId: z.string(),
    actor,
    command: trusted<Command>('type'),
    fingerprint: z.string().optional(),
  }),
);

export const READING_SUBMITTED = messageType('reading.submitted', propertyRequest);

/** Checks a property and its values as a submitted reading is checked. */
export function validateProperty(property: unknown): { draft: PropertyDraft } | { error: string } {
  const parsed = READING_SUBMITTED.data.safeParse(property);
  return parsed.success ? { draft: parsed.data } : { error: describeIssues(parsed.error) };
}

export const VALUES_COMMAND = messageType(
  'internal.values-command',
  z.object({
    actor,
    draft: trusted<PropertyDraft>('values'),
    importId: z.string().optional(),
    fingerprint: z.string().optional(),
  }),
);

/** `causationId` is that of the message that brought the reading. */
export const LATEST_READING = messageType(
  'internal.latest-reading',
  z.object({ reading: trusted<Reading>('propertyId'), causationId: z.string() }),
);

export const FILE_UPLOADED = messageType('internal.file-uploaded', z.object({ importId: z.string() }));

export const REDELIVERY = messageType(
  'internal.redelivery',
  z.object({ webhookId: z.string(), deliveryId: z.string() }),
);

export const DEAD_LETTER = messageType(
  'dead-letter',
  z.object({
    reason: z.string(),
    topic: z.string(),
    partition: z.int(),
    offset: z.string(),
    key: z.string().nullable(),
    headers: z.record(z.string(), z.string()),
    value: z.string().nullable().describe('As text, or as base64 if it is not UTF-8'),
    encoding: z.enum(['utf8', 'base64']),
    truncated: z.boolean(),
  }),
);

export type DeadLetter = DataOf<typeof DEAD_LETTER>;
