import { z } from 'zod';
import type { Command } from '#domain';
import { actor, messageType, trusted } from '../kafka/message-type.js';
import { id, optional, text, time } from '../shared/field.schemas.js';
import { signOffFields } from './cycle-request.schemas.js';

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

/**
 * A command for the approvals service. `fingerprint` is a hash of the request: it tells a retry from a
 * different request with the same idempotency key.
 */
export const CYCLE_COMMAND = messageType(
  'internal.cycle-command',
  z.object({
    cycleId: z.string(),
    actor,
    command: trusted<Command>('type'),
    fingerprint: z.string().optional(),
  }),
);

/** Says that a concession in this cycle has changed, so that those which rest on it are evaluated again. */
export const CONCESSION_CHANGE = messageType(
  'internal.concession-change',
  z.object({ cycleId: z.string(), causationId: z.string() }),
);
