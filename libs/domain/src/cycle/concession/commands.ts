import type { Actor } from '../commands.js';
import { approvalLabel, withApproval, type Cycle, type FindCycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { reopen } from '../changes/reopen.js';
import { approvalAt, sourcesOf, structureOf, type ApprovalNode } from '../structure/structure.js';
import type { Item } from '../../item.js';
import { refuse, type Refusal } from '../../refusal.js';
import type { Time } from '../../time.js';
import { coverageFromGaps, limitGaps, validityGaps, type ConcessionInCycle } from './coverage.js';
import { withDependencies } from './concession-dependencies.js';
import { concessionOn, type Concession, type Reading, type Terms } from './terms.js';

const MAX_USED_SERIALS = 20_000;

export interface Amend {
  readonly type: 'amend';
  readonly approvalId: string;
  readonly terms: Terms;
  readonly items?: readonly Item[];
  readonly reason?: string;
  /**
   * The ids of the other approvals that this amendment reopens, set by `decide`. Older history entries lack
   * it; replay then reopens only the overrulers of the concession itself.
   */
  readonly alongWith?: readonly string[];
}

export interface EvaluateCondition {
  readonly type: 'evaluate';
  readonly approvalId: string;
  /** The condition's index in the terms, from 0. */
  readonly condition: number;
  readonly result: boolean | null;
  readonly comment?: string;
  /** The round whose terms the evaluator read. */
  readonly round?: number;
  /** The parties that the evaluator signs for. */
  readonly parties: readonly string[];
}

export interface Use {
  readonly type: 'use';
  readonly approvalId: string;
  readonly quantity: number;
  readonly serial?: string;
  readonly lot?: string;
  readonly reference?: string;
  /** The latest measurements for the conditions of this concession, and of the concessions that it depends on. */
  readonly readings: readonly Reading[];
}

/** Re-evaluates a cycle's concessions, because time has passed or a measurement has arrived. */
export interface Review {
  readonly type: 'review';
  readonly readings: readonly Reading[];
}

export type ConcessionCommand = Amend | EvaluateCondition | Use;

export function checkConcessionCommand(
  cycle: Cycle,
  node: ApprovalNode,
  command: ConcessionCommand,
  actor: Actor,
  now: Time,
  find: FindCycle,
): Refusal | ConcessionCommand {
  const approval = approvalAt(cycle.approvals, node);
  const { concession } = approval;
  if (!concession) return refuse('not_a_concession', `${approvalLabel(approval)} is not a concession`);
  const entry = { cycle, approval, concession };
  switch (command.type) {
    case 'amend':
      return { ...command, alongWith: overrulersToReopen(node) };
    case 'evaluate':
      return checkEvaluation(entry, node, command, actor) ?? command;
    case 'use':
      return checkUse(entry, command, now, find) ?? command;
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

function checkUse(entry: ConcessionInCycle, command: Use, now: Time, find: FindCycle): Refusal | undefined {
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
  const { coverage, reasons } = coverageFromGaps(entry, [
    ...validityGaps(entry, {
      at: now,
      readings: command.readings,
      cycles: withDependencies(entry.cycle, find),
    }),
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

export function applyToConcession(
  cycle: Cycle,
  command: ConcessionCommand,
  actor: Actor,
  now: Time,
): { cycle: Cycle; touched: string[] } {
  const changed = withApproval(cycle, command.approvalId, (approval) => ({
    ...approval,
    ...(command.type === 'amend' && command.items && { items: command.items }),
    concession: approval.concession && updatedConcession(command, approval.concession, actor, now),
  }));
  if (command.type !== 'amend') return { cycle: changed, touched: [] };
  const node = structureOf(cycle).byId.get(command.approvalId);
  const overrulers = [...reachable(node ? [node] : [], ({ overruledBy }) => overruledBy)].map(({ id }) => id);
  return reopen(changed, command.approvalId, now, command.alongWith ?? overrulers);
}

function updatedConcession(
  command: ConcessionCommand,
  concession: Concession,
  actor: Actor,
  now: Time,
): Concession {
  switch (command.type) {
    case 'amend':
      return concessionOn(command.terms, concession);
    case 'use': {
      const usedSerials =
        command.serial === undefined ? concession.usedSerials : [...concession.usedSerials, command.serial];
      return { ...concession, used: concession.used + command.quantity, usedSerials };
    }
    case 'evaluate': {
      const evaluation = {
        result: command.result,
        at: now,
        inputs: [],
        by: { id: actor.id, name: actor.name },
        comment: command.comment,
      };
      return { ...concession, evaluations: concession.evaluations.with(command.condition, evaluation) };
    }
  }
}
