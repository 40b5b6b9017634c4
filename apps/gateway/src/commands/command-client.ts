import { internalEntryId } from '#messaging';
import type { HistoryEntry } from '#storage';
import type { WriteContext } from '../http/api-request.js';
import { ProblemError, problemFrom, CommandPendingError } from '../http/problem-error.js';

export const SOURCE = '/countersign/gateway';

export function commandIdOf({ requestId }: WriteContext): string {
  return internalEntryId({ source: SOURCE, id: requestId });
}

/** The entry of a command that was accepted. Every other outcome is thrown as its answer. */
export function requireAccepted<Command>(
  historyEntry: HistoryEntry<Command> | null | undefined,
  commandId: string,
  fingerprint?: string,
): HistoryEntry<Command> {
  if (!historyEntry) throw new CommandPendingError(commandId, fingerprint);
  if (fingerprint !== undefined && historyEntry.entry.fingerprint !== fingerprint) {
    throw new ProblemError(
      422,
      'idempotency_key_reused',
      'this Idempotency-Key was already used for a different request',
    );
  }
  if (historyEntry.entry.refusal) throw problemFrom(historyEntry.entry.refusal);
  return historyEntry;
}
