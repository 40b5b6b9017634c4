import { internalEntryId } from '#messaging';
import type { Sealed } from '#storage';
import type { Write } from './call.js';
import { Problem, problemFrom, StillPending } from './problem.js';

export const SOURCE = '/countersign/gateway';

export function commandIdOf({ requestId }: Write): string {
  return internalEntryId({ source: SOURCE, id: requestId });
}

/** The entry of a command that was accepted. Every other outcome is thrown as its answer. */
export function accepted<Command>(
  sealed: Sealed<Command> | null | undefined,
  commandId: string,
  fingerprint?: string,
): Sealed<Command> {
  if (!sealed) throw new StillPending(commandId, fingerprint);
  if (fingerprint !== undefined && sealed.entry.fingerprint !== fingerprint) {
    throw new Problem(
      422,
      'idempotency_key_reused',
      'this Idempotency-Key was already used for a different request',
    );
  }
  if (sealed.entry.refusal) throw problemFrom(sealed.entry.refusal);
  return sealed;
}
