import type { Time } from '../../time.js';
import type { Actor, Command, SignOff } from '../commands.js';
import { withApproval, type Cycle, type Signature } from '../cycle.js';
import { contentHashOf } from './content-hash.js';

/** Records a sign-off that `checkSignOff` accepted. */
export function sign(
  cycle: Cycle,
  command: SignOff & Pick<Command, 'rules'>,
  actor: Actor,
  now: Time,
): Cycle {
  const { decision, comment, concession, relayed } = command;
  const onBehalfOf = command.delegated?.[0]?.from;
  const signature: Signature = {
    decision,
    signedAt: command.signedAt ?? now,
    ...(command.rules && command.signedAt !== undefined && { recordedAt: now }),
    channel: actor.channel,
    by: { id: actor.id, name: actor.name },
    contentHash: contentHashOf(cycle, command.approvalId, !command.underSeveral),
    ...(onBehalfOf && { onBehalfOf }),
    ...(relayed && { relayed }),
    ...(comment !== undefined && { comment }),
    ...(concession && decision === 'approve_with_concession' && { concession }),
  };
  return withApproval(cycle, command.approvalId, (approval) => ({
    ...approval,
    approvers: approval.approvers.map((approver) =>
      !approver.signature && command.parties.includes(approver.party.id)
        ? { ...approver, signature }
        : approver,
    ),
  }));
}
