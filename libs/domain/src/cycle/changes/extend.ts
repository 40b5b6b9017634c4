import type { Time } from '../../time.js';
import type { Command, Extend } from '../commands.js';
import type { Approval, Cycle, Relationship } from '../cycle.js';
import { approvalFrom, approverFrom } from '../draft.js';
import { shownRejections } from '../status/rejections.js';
import { verdictOf } from '../status/roll-up.js';
import { structureOf } from '../structure/structure.js';

/** Adds approvals, approvers and relationships in one step, so that the cycle is never seen half changed. */
export function extend(
  cycle: Cycle,
  command: Extend & Pick<Command, 'rules'>,
  now: Time,
): { cycle: Cycle; touched: string[] } {
  const approvals = [...cycle.approvals, ...command.approvals.map((draft) => approvalFrom(draft, now))].map(
    (approval) => {
      const added = command.approvers.filter(({ approvalId }) => approvalId === approval.id);
      if (added.length === 0) return approval;
      const rejectionStands = command.rules && isRejectedItself(cycle, approval);
      return {
        ...approval,
        approvers: [...approval.approvers, ...added.map(approverFrom)],
        ...(rejectionStands && { rejectionStands }),
      };
    },
  );
  const relationships = withoutRepeats([...cycle.relationships, ...command.relationships]);
  const parents = command.relationships
    .filter(({ type }) => type === 'decomposition')
    .map(({ relating }) => relating);
  const touched = [...parents, ...command.approvers.map(({ approvalId }) => approvalId)];
  return { cycle: { ...cycle, approvals, relationships }, touched };
}

/** True if the approval's own approvers, or its file, have rejected it. */
function isRejectedItself(cycle: Cycle, approval: Approval): boolean {
  const node = structureOf(cycle).byId.get(approval.id);
  return (
    !!node &&
    (verdictOf(approval) === 'rejected' ||
      (approval.statusFromFile && approval.status === 'rejected' && shownRejections(cycle, node).length > 0))
  );
}

export function withoutRepeats(relationships: readonly Relationship[]): Relationship[] {
  return [
    ...new Map(
      relationships.map((one) => [JSON.stringify([one.type, one.relating, one.related]), one]),
    ).values(),
  ];
}
