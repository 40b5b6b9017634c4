import type { Time } from '../time.js';
import { carryOver } from './changes/carry-over.js';
import { extend, withoutRepeats } from './changes/extend.js';
import { reopen } from './changes/reopen.js';
import { cancel, withdraw } from './changes/withdraw.js';
import {
  actsAsQuality,
  type Accept,
  type Actor,
  type Command,
  type CreateCycle,
  type Reassign,
  type RemoveApprover,
} from './commands.js';
import { applyToConcession } from './concession/commands.js';
import { review, withOtherGaps } from './concession/review.js';
import { withApproval, type Approval, type Cycle } from './cycle.js';
import { approverFrom, cycleFrom } from './draft.js';
import { sign } from './signing/sign.js';
import { recomputeDerivedState } from './status/derived-state.js';

/**
 * Applies a command that `decide` accepted. Folding a cycle's history through this function gives the cycle.
 *
 * A cycle's history stores commands, and replay runs them through today's rules. A rule change that would
 * alter the result therefore needs a flag that `decide` sets on new commands, with the old behaviour kept for
 * commands that lack it (see `Command.rules` and `SignOff.underSeveral`). New aggregates store events and
 * fold those instead.
 */
export function evolve(cycle: Cycle | null, command: Command, actor: Actor, now: Time): Cycle {
  if (command.type === 'create') {
    const draft = { ...command.cycle, relationships: withoutRepeats(command.cycle.relationships) };
    const origin = {
      requester: actor.isUser ? actor.id : null,
      importId: command.importId ?? null,
      createdAt: now,
    };
    const byQuality = command.rules && command.importId !== undefined && actsAsQuality(actor);
    const created = {
      ...cycleFrom(draft, origin),
      ...(command.rules && { rules: command.rules }),
      ...(byQuality && { importedByQuality: byQuality }),
    };
    return recomputeDerivedState(withOtherGaps(created, command), null, now);
  }
  if (!cycle) throw new TypeError(`'${command.type}' needs a cycle`);
  const changed = apply({ ...cycle, version: cycle.version + 1 }, command, actor, now);
  const next = recomputeDerivedState(withOtherGaps(changed.cycle, command), changed.touched, now);
  return command.rules ? carryOver(cycle, next, command, actor, now) : next;
}

function apply(
  cycle: Cycle,
  command: Exclude<Command, CreateCycle>,
  actor: Actor,
  now: Time,
): { cycle: Cycle; touched: string[] } {
  if (command.type === 'extend') return extend(cycle, command, now);
  if (command.type === 'review') return { cycle: review(cycle, command.readings, now), touched: [] };
  if (command.type === 'cancel') return cancel(cycle, now);
  if (command.type === 'accept') return { cycle: accept(cycle, command, actor, now), touched: [] };
  const { approvalId } = command;
  const touched = [approvalId];
  switch (command.type) {
    case 'sign-off':
      return { cycle: sign(cycle, command, actor, now), touched };
    case 'reopen':
      return reopen(cycle, approvalId, now);
    case 'amend':
    case 'evaluate':
    case 'use':
      return applyToConcession(cycle, command, actor, now);
    case 'recompute':
      return { cycle, touched };
    case 'withdraw':
      return withdraw(cycle, touched, now);
    case 'remove-approver':
    case 'reassign':
      return {
        cycle: withApproval(cycle, approvalId, (approval) => removeApprover(approval, command)),
        touched,
      };
  }
}

function accept(cycle: Cycle, { reason }: Accept, { id, name }: Actor, at: Time): Cycle {
  const approvals = cycle.approvals.map((approval) => {
    const { needsAcceptance, ...accepted } = approval;
    return needsAcceptance ? accepted : approval;
  });
  return { ...cycle, approvals, accepted: { by: { id, name }, at, reason } };
}

function removeApprover(approval: Approval, command: RemoveApprover | Reassign): Approval {
  const approvers = approval.approvers.flatMap((approver) => {
    if (approver.signature || approver.party.id !== command.partyId) return [approver];
    return command.type === 'reassign' ? [approverFrom({ party: command.to, role: approver.role })] : [];
  });
  return { ...approval, approvers };
}
