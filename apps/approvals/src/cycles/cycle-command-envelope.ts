import type { CYCLE_COMMAND, DataOf, SIGN_OFF_SUBMITTED } from '#contracts';
import type { Actor, ApprovalSelector, Command } from '#domain';
import { externalEntryId, internalEntryId, systemActor, type Received } from '#messaging';

/** A command on a cycle with its sender and target, in one shape for all topics. */
export interface CycleCommandEnvelope {
  /** The id of the history entry that the command will produce. */
  readonly entryId: string;
  readonly causationId: string;
  readonly actor: Actor;
  /** A cycle's id, or the item by which a sign-off picks out its approval. */
  readonly target: string | ApprovalSelector;
  readonly command: Command;
  readonly fingerprint?: string;
}

export type InternalCommand = Received<DataOf<typeof CYCLE_COMMAND>>;
export type SubmittedSignOff = Received<DataOf<typeof SIGN_OFF_SUBMITTED>>;

export function fromInternalCommand({
  event,
  data: { cycleId, actor, command, fingerprint },
}: InternalCommand): CycleCommandEnvelope {
  return {
    entryId: internalEntryId(event),
    causationId: event.id,
    actor,
    target: cycleId,
    command,
    fingerprint,
  };
}

export function fromSubmittedSignOff({ event, data }: SubmittedSignOff): CycleCommandEnvelope {
  const { cycleId, approvalId, item, purpose, approver, ...signOff } = data;
  const named = item && { id: item.id, version: item.version ?? null };
  const byItem = named && (cycleId === undefined || approvalId === undefined);
  return {
    entryId: externalEntryId(event),
    causationId: event.id,
    actor: systemActor(event),
    target: byItem ? { item: named, purpose, cycleId, approvalId } : (cycleId ?? ''),
    command: {
      type: 'sign-off',
      approvalId: approvalId ?? '',
      parties: [approver],
      ...signOff,
      ...(!byItem && (named ?? purpose) !== undefined && { expected: { item: named, purpose } }),
    },
  };
}
