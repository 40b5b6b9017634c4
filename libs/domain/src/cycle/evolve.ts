import { applyToConcession } from './concession/commands.js';
import { review } from './concession/review.js';
import type { Time } from '../time.js';
import type { Actor, Command, CreateCycle, Reassign, RemoveApprover } from './commands.js';
import { withApproval, type Approval, type Cycle } from './cycle.js';
import { approverFrom, cycleFrom } from './draft.js';
import { extend, withoutRepeats } from './changes/extend.js';
import { reopen } from './changes/reopen.js';
import { recomputeDerivedState } from './status/derived-state.js';
import { sign } from './signing/sign-off.js';

/**
 * Applies a command that `decide` accepted. Folding a cycle's history through this function gives the cycle.
 *
 * A cycle's history stores commands, and replay runs them through today's rules. A rule change that would
 * alter the result therefore needs a flag that `decide` sets on new commands, with the old behaviour kept for
 * commands that lack it (see `SignOff.underSeveral` and `Amend.alongWith`). New aggregates store events and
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
    return recomputeDerivedState(cycleFrom(draft, origin), null, now);
  }
  if (!cycle) throw new TypeError(`'${command.type}' needs a cycle`);
  const changed = apply({ ...cycle, version: cycle.version + 1 }, command, actor, now);
  return recomputeDerivedState(changed.cycle, changed.touched, now);
}

function apply(
  cycle: Cycle,
  command: Exclude<Command, CreateCycle>,
  actor: Actor,
  now: Time,
): { cycle: Cycle; touched: string[] } {
  if (command.type === 'extend') return extend(cycle, command, now);
  if (command.type === 'review') return { cycle: review(cycle, command.readings, now), touched: [] };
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
    case 'withdraw': {
      const withdrawn = {
        status: 'withdrawn',
        effectiveStatus: 'withdrawn',
        statusAt: now,
        statusFromFile: false,
      } as const;
      return {
        cycle: withApproval(cycle, approvalId, (approval) => ({ ...approval, ...withdrawn })),
        touched,
      };
    }
    case 'remove-approver':
    case 'reassign':
      return {
        cycle: withApproval(cycle, approvalId, (approval) => removeApprover(approval, command)),
        touched,
      };
  }
}

function removeApprover(approval: Approval, command: RemoveApprover | Reassign): Approval {
  const approvers = approval.approvers.flatMap((approver) => {
    if (approver.signature || approver.party.id !== command.partyId) return [approver];
    return command.type === 'reassign' ? [approverFrom({ party: command.to, role: approver.role })] : [];
  });
  return { ...approval, approvers };
}
