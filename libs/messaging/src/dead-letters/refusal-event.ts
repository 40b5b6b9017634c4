import { SIGN_OFF_SUBMITTED } from '#contracts';
import type { CloudEvent } from '../kafka/cloud-event.js';
import type { OutgoingMessage } from '../kafka/publisher.js';

/** The error code of a valid command that became a dead letter, over HTTP, on Kafka and in an import. */
export const COMMAND_FAILED = 'command_failed';

export function failureMessage(deadLetterId: string): string {
  return `the command could not be handled, and has had no effect. It is dead letter ${deadLetterId}, and takes effect if an admin replays it`;
}

/**
 * The event that tells another system that its command became a dead letter. It has no history entry, since an
 * entry would mark the command as handled, and a replay would be dropped as a repeat.
 */
export function refusalEventFor(
  command: CloudEvent,
  deadLetterId: string,
  reason: string,
  time: string,
): OutgoingMessage {
  const signOff =
    command.type === SIGN_OFF_SUBMITTED.type
      ? SIGN_OFF_SUBMITTED.data.safeParse(command.data).data
      : undefined;
  const cycleId = signOff?.cycleId ?? null;
  const about = signOff
    ? { approvalId: signOff.approvalId ?? null, approver: signOff.approver, decision: signOff.decision }
    : { command: command.type };
  return {
    key: cycleId ?? '',
    event: {
      id: `${deadLetterId}-refused`,
      source: '/countersign',
      type: signOff ? 'countersign.sign-off.refused' : 'countersign.command.refused',
      subject: cycleId ?? undefined,
      time,
      causationid: command.id,
      data: {
        cycleId,
        version: 0,
        code: COMMAND_FAILED,
        message: `${failureMessage(deadLetterId)} (${reason})`,
        ...about,
      },
    },
  };
}
