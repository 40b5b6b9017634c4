import { z } from 'zod';
import { internalEntryId } from '../commands/message-ids.js';
import type { CloudEvent } from '../kafka/cloud-event.js';

/** Who waits for the outcome of a message between services: an HTTP caller, or an import. */
export interface CommandOrigin {
  /** The id of the history entry that the command would have led to. */
  readonly commandId?: string;
  /** The message's `time`, which tells one attempt at a command from the next. */
  readonly sentAt?: string;
  readonly senderId?: string;
  readonly importId?: string;
}

const importId = z.string().optional();
const originFields = z.object({
  actor: z.object({ id: z.string() }).optional(),
  importId,
  command: z.object({ importId }).optional(),
});

export function originOf(event: CloudEvent): CommandOrigin {
  const { data } = originFields.safeParse(event.data);
  return {
    commandId: internalEntryId(event),
    sentAt: event.time,
    senderId: data?.actor?.id,
    importId: data?.importId ?? data?.command?.importId,
  };
}
