import { itemKey, type Item } from '../../item.js';
import type { Time } from '../../time.js';
import { reopen } from '../changes/reopen.js';
import type { Actor, Command } from '../commands.js';
import { withApproval, type Approval, type Cycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { structureOf } from '../structure/structure.js';
import { isRejectedConcession } from './rejected-concession.js';
import { concessionOn, evidenceIn, type Concession, type Reading, type Terms } from './terms.js';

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

export function applyToConcession(
  cycle: Cycle,
  command: ConcessionCommand & Pick<Command, 'rules'>,
  actor: Actor,
  now: Time,
): { cycle: Cycle; touched: string[] } {
  const changed = withApproval(cycle, command.approvalId, (approval) => ({
    ...approval,
    ...(command.type === 'amend' && command.items && { items: command.items }),
    concession: approval.concession && {
      ...updatedConcession(command, approval.concession, actor, now),
      ...(command.type === 'amend' &&
        command.rules &&
        droppedBy(command, cycle, approval, approval.concession)),
    },
  }));
  if (command.type !== 'amend') return { cycle: changed, touched: [] };
  const node = structureOf(cycle).byId.get(command.approvalId);
  const overrulers = [...reachable(node ? [node] : [], ({ overruledBy }) => overruledBy)].map(({ id }) => id);
  return reopen(changed, command.approvalId, now, command.alongWith ?? overrulers);
}

/** What an amendment drops from a concession, and the answer about an item must still know. */
function droppedBy(
  { items, terms }: Amend,
  cycle: Cycle,
  approval: Approval,
  concession: Concession,
): Pick<Concession, 'formerItems' | 'rejectedEvidence'> {
  const named = new Set([...(items ?? approval.items), ...terms.restrictedItems].map(itemKey));
  const earlier = [...(concession.formerItems ?? []), ...approval.items, ...concession.terms.restrictedItems];
  const formerItems = [...new Map(earlier.map((item) => [itemKey(item), item])).values()].filter(
    (item) => !named.has(itemKey(item)),
  );
  const rejected = isRejectedConcession({ cycle, approval, concession })
    ? [...(concession.rejectedEvidence ?? []), ...evidenceIn(concession.terms)]
    : [];
  const rejectedEvidence = [...new Map(rejected.map((one) => [JSON.stringify(one), one])).values()];
  return {
    ...(formerItems.length > 0 && { formerItems }),
    ...(rejectedEvidence.length > 0 && { rejectedEvidence }),
  };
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
