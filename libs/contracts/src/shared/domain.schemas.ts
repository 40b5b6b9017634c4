import { z } from 'zod';
import { DECISIONS, SEVERITIES, STATUSES, type Finding, type Item, type Reason } from '#domain';
import { id, orNull, text } from './field.schemas.js';

export const status = z.enum(STATUSES);
export const decision = z.enum(DECISIONS);
export const approvalKind = z.enum(['approval', 'concession']);
export const approvalRef = z.object({ cycleId: id, approvalId: id });

/** An item's id or version in a request. Spaces around it do not count. */
export const itemId = text(200)
  .trim()
  .min(1)
  .regex(/^\P{Cc}*$/u, 'must hold no control character');
export const itemVersion = orNull(text(200).trim());

export const item = z.strictObject({
  type: text(100).min(1).default('part_version'),
  id: itemId,
  version: itemVersion,
  name: orNull(text(1000)),
}) satisfies z.ZodType<Item>;

/**
 * An item in a response. It has no length limits, since items and parties from files may exceed those of
 * requests.
 */
export const itemResponse = z
  .object({ type: z.string(), id: z.string(), version: z.string().nullable(), name: z.string().nullable() })
  .meta({ id: 'Item' });
export const party = z
  .object({
    id: z.string(),
    name: z.string(),
    organization: z.string().nullable(),
    placeholder: z.boolean().optional(),
    claimedId: z.string().optional(),
  })
  .meta({ id: 'Party' });

export const finding = z
  .object({
    code: z.string(),
    severity: z.enum(SEVERITIES),
    message: z.string(),
    line: z.int().optional(),
    ref: z.string().optional(),
  })
  .meta({ id: 'Finding' }) satisfies z.ZodType<Finding>;

export const reason = z
  .object({
    code: z.string(),
    message: z.string(),
    cycleId: z.string().optional(),
    approvalId: z.string().optional(),
    holdId: z.string().optional(),
    propertyId: z.string().optional(),
  })
  .meta({ id: 'Reason' }) satisfies z.ZodType<Reason>;
