import { isGranted } from '../concession/coverage.js';
import { listed, refuse, type Refusal } from '../../refusal.js';
import type { Time } from '../../time.js';
import type { Actor, SignOff } from '../commands.js';
import { contentHash, contentHashOf } from './content-hash.js';
import {
  approvalIn,
  approvalLabel,
  withApproval,
  type Cycle,
  type FindCycle,
  type Signature,
} from '../cycle.js';
import { checkSigner } from './separation-of-duties.js';
import { nearestItems } from '../turns/open-turns.js';
import { overrulingApprovals } from '../status/roll-up.js';
import { approvalAt, type ApprovalNode } from '../structure/structure.js';
import { signabilityAt, signabilityOf, type Signability } from '../turns/signability.js';

/**
 * Returns the first reason to refuse a sign-off, in the documented order, or else the command with `parties`
 * reduced to one.
 */
export function checkSignOff(
  cycle: Cycle,
  node: ApprovalNode,
  command: SignOff,
  actor: Actor,
  find: FindCycle,
): Refusal | SignOff {
  const approval = approvalAt(cycle.approvals, node);
  const label = approvalLabel(approval);
  const own = approval.approvers.filter(({ party }) => command.parties.includes(party.id));
  if (own.length === 0)
    return refuse('not_an_approver', `${listed(command.parties.slice(0, 1))} is not an approver of ${label}`);
  if (command.round !== undefined && command.round !== approval.round) {
    const code = command.round < approval.round ? 'stale_round' : 'unknown_round';
    return refuse(code, `${label} is in round ${approval.round}, not ${command.round}`);
  }
  const parties = [...new Set(own.filter(({ signature }) => !signature).map(({ party }) => party.id))];
  if (parties.length === 0)
    return refuse('already_signed', `${own[0]?.party.name} has already signed ${label} in this round`);
  const signability = signabilityAt(signabilityOf(cycle), node.index);
  if (!signability.needsSignatures)
    return refuse(
      'approval_closed',
      `${label} takes no more sign-offs: ${whyClosed(cycle, node, signability)}`,
    );
  const { blockedBy } = signability;
  if (blockedBy.length > 0) {
    return refuse('blocked', `${label} must wait for ${listed(blockedBy.map((id) => `'${id}'`))}`, {
      blockedBy: blockedBy.slice(0, 1000),
    });
  }
  if (parties.length > 1)
    return refuse(
      'ambiguous_approver',
      `you can sign ${label} for ${listed(parties)}: name one as the approver`,
    );
  if (command.contentHash !== undefined && command.contentHash !== contentHash(cycle, node)) {
    return refuse('stale_content', `${label} has changed since it was shown to you: read it again`);
  }
  const delegated = command.delegated?.filter(({ party }) => party === parties[0]);
  return (
    checkCitedConcession(command, find) ??
    checkSigner(cycle, parties[0] ?? '', command, actor) ?? {
      ...command,
      parties,
      ...(delegated && { delegated }),
      ...([...nearestItems(cycle, approval)].length > 1 && { underSeveral: true }),
    }
  );
}

function whyClosed(cycle: Cycle, node: ApprovalNode, signability: Signability): string {
  const approval = approvalAt(cycle.approvals, node);
  if (signability.withdrawn) return 'it is withdrawn';
  if (approval.status === 'rejected') return 'it is rejected';
  if (!signability.active) return 'the approval that it is part of is rejected';
  const overrulers = overrulingApprovals(cycle.approvals, node);
  return overrulers.length > 0
    ? `${listed(overrulers.map(approvalLabel))} has decided in its place`
    : 'it has the signatures that it needs';
}

function checkCitedConcession({ decision, concession }: SignOff, find: FindCycle): Refusal | undefined {
  if (decision !== 'approve_with_concession') return undefined;
  if (!concession)
    return refuse(
      'concession_required',
      'approve_with_concession must name the concession: give its cycleId and approvalId',
    );
  const cycle = find(concession.cycleId);
  const approval = cycle && approvalIn(cycle, concession.approvalId);
  if (cycle && approval?.kind === 'concession' && isGranted({ cycle, approval })) return undefined;
  return refuse(
    'concession_not_granted',
    `${concession.cycleId}/${concession.approvalId} is not a concession that has been granted`,
  );
}

export function sign(cycle: Cycle, command: SignOff, actor: Actor, now: Time): Cycle {
  const { decision, comment, concession, relayed } = command;
  const onBehalfOf = command.delegated?.[0]?.from;
  const signature: Signature = {
    decision,
    signedAt: command.signedAt ?? now,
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
