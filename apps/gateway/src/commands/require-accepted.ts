import type { HistoryEntry } from '#database';
import { CommandPendingError, ProblemError, problemFrom } from '../http/problem-error.js';

/** Returns the history entry of a command that was accepted. Every other result is thrown as its HTTP answer. */
export function requireAccepted<Command>(
  result: HistoryEntry<Command> | null | undefined,
  commandId: string,
  fingerprint?: string,
): HistoryEntry<Command> {
  if (!result) throw new CommandPendingError(commandId, fingerprint);
  if (fingerprint !== undefined && result.entry.fingerprint !== fingerprint)
    throw new ProblemError(
      422,
      'idempotency_key_reused',
      'this Idempotency-Key was already used for a different request',
    );
  if (result.entry.refusal) throw problemFrom(result.entry.refusal);
  return result;
}
