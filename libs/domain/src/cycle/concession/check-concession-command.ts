import { refuse, type Refusal } from '../../refusal.js';
import { limitGaps } from '../../shipping/concessions/coverage.js';
import { validityGaps } from '../../shipping/concessions/validity.js';
import { restatableItemIds } from '../../shipping/files/restatements.js';
import type { Actor } from '../commands.js';
import { approvalLabel, type Cycle } from '../cycle.js';
import type { DecisionContext } from '../decide.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, sourcesOf, type ApprovalNode } from '../structure/structure.js';
import type { ConcessionCommand, EvaluateCondition, Use } from './commands.js';
import { withDependencies } from './concession-dependencies.js';
import { coverageFromGaps, type ConcessionInCycle } from './coverage.js';

const MAX_USED_SERIALS = 20_000;

export function checkConcessionCommand(
  cycle: Cycle,
  node: ApprovalNode,
  command: ConcessionCommand,
  context: DecisionContext,
): Refusal | ConcessionCommand {
  const approval = approvalAt(cycle.approvals, node);
  const { concession } = approval;
  if (!concession) return refuse('not_a_concession', `${approvalLabel(approval)} is not a concession`);
  const entry = { cycle, approval, concession };
  switch (command.type) {
    case 'amend':
      return {
        ...command,

        alongWith: overrulersToReopen(node),
      };
    case 'evaluate':
      return checkEvaluation(entry, node, command, context.actor) ?? command;
    case 'use':
      return checkUse(entry, command, context) ?? command;
  }
}

/**
 * The ids of the approvals that overrule the concession or any approval that its status comes from. An
 * amendment reopens them too; otherwise their old signatures would grant the new terms.
 */
function overrulersToReopen(node: ApprovalNode): string[] {
  const sources = [...reachable([node], sourcesOf)];
  return [...new Set(sources.flatMap(({ overruledBy }) => overruledBy.map(({ id }) => id)))];
}

function checkEvaluation(
  { cycle, approval, concession }: ConcessionInCycle,
  node: ApprovalNode,
  command: EvaluateCondition,
  actor: Actor,
): Refusal | undefined {
  if (command.round !== undefined && command.round !== approval.round)
    return refuse(
      'stale_round',
      `${approvalLabel(approval)} is in round ${approval.round}, not ${command.round}: read its terms again`,
    );
  const condition = concession.terms.conditions[command.condition];
  if (!condition || !('text' in condition))
    return refuse(
      'unknown_condition',
      `condition ${command.condition} of ${approvalLabel(approval)} is not one that a person evaluates`,
    );
  const approvers = [...reachable([node], ({ children }) => children)].flatMap(
    (one) => approvalAt(cycle.approvals, one).approvers,
  );
  const authorised =
    actor.isAdmin === true || approvers.some(({ party }) => command.parties.includes(party.id));
  return authorised
    ? undefined
    : refuse('forbidden', "only an admin or one of the concession's approvers may evaluate its conditions");
}

function checkUse(
  entry: ConcessionInCycle,
  command: Use,
  { now, findCycle, findByItems }: DecisionContext,
): Refusal | undefined {
  const { concession } = entry;
  const { serial, quantity } = command;
  if (serial !== undefined && concession.usedSerials.includes(serial))
    return refuse('already_used', `serial ${serial} has already drawn on this concession`);
  if (serial !== undefined && concession.usedSerials.length >= MAX_USED_SERIALS)
    return refuse('limit_exceeded', `a concession can be used for at most ${MAX_USED_SERIALS} serials`);
  const remaining = (concession.terms.quantity ?? Infinity) - concession.used;
  if (quantity > remaining)
    return refuse(
      'quantity_exhausted',
      `the concession has ${Math.max(0, remaining)} left, and ${quantity} were asked for`,
    );
  const dependencies = withDependencies(entry.cycle, findCycle);
  const cycles = [...new Set([...dependencies, ...(findByItems?.(restatableItemIds(dependencies)) ?? [])])];
  const { coverage, reasons } = coverageFromGaps(entry, [
    ...validityGaps(entry, { at: now, readings: command.readings, cycles }),
    ...limitGaps(concession, command),
  ]);
  return coverage === 'covered'
    ? undefined
    : refuse(
        'not_covered',
        reasons
          .slice(0, 10)
          .map(({ message }) => message)
          .join('; '),
      );
}
