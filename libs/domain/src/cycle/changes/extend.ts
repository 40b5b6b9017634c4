import type { Time } from '../../time.js';
import type { Extend } from '../commands.js';
import type { Cycle, Relationship } from '../cycle.js';
import { approvalFrom, approverFrom } from '../draft.js';

/** Adds approvals, approvers and relationships in one step, so that the cycle is never seen half changed. */
export function extend(cycle: Cycle, command: Extend, now: Time): { cycle: Cycle; touched: string[] } {
  const approvals = [...cycle.approvals, ...command.approvals.map((draft) => approvalFrom(draft, now))].map(
    (approval) => {
      const added = command.approvers.filter(({ approvalId }) => approvalId === approval.id);
      return added.length === 0
        ? approval
        : { ...approval, approvers: [...approval.approvers, ...added.map(approverFrom)] };
    },
  );
  const relationships = withoutRepeats([...cycle.relationships, ...command.relationships]);
  const parents = command.relationships
    .filter(({ type }) => type === 'decomposition')
    .map(({ relating }) => relating);
  const touched = [...parents, ...command.approvers.map(({ approvalId }) => approvalId)];
  return { cycle: { ...cycle, approvals, relationships }, touched };
}

export function withoutRepeats(relationships: readonly Relationship[]): Relationship[] {
  return [
    ...new Map(
      relationships.map((one) => [JSON.stringify([one.type, one.relating, one.related]), one]),
    ).values(),
  ];
}
