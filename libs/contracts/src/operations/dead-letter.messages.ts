import { z } from 'zod';
import { messageType, type DataOf } from '../kafka/message-type.js';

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
