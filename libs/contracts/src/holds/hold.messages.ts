import { z } from 'zod';
import type { HoldCommand } from '#domain';
import { actor, messageType, trusted } from '../kafka/message-type.js';

/** A command on a hold, for the properties service. */
export const HOLD_COMMAND = messageType(
  'internal.hold-command',
  z.object({
    holdId: z.string(),
    actor,
    command: trusted<HoldCommand>('type'),
    fingerprint: z.string().optional(),
  }),
);
