import { itemKey, itemLabel } from '../item.js';
import { refuse, type Refusal } from '../refusal.js';
import type { Time } from '../time.js';
import type { Extend } from './commands.js';
import { approvalLabel, type Approval, type Cycle, type Relationship } from './cycle.js';
import { approvalFrom, approverFrom } from './draft.js';
import { reachable } from './graph.js';
import { isPositive } from './status.js';
import { approvalAt, structureOf } from './structure.js';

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

/** A new whole above a signed approval would otherwise release its items on signatures that were given for others. */
export function checkSignedScope(before: Cycle, after: Cycle): Refusal | undefined {
  const above = (cycle: Cycle, index: number): Approval[] =>
    [
      ...reachable(structureOf(cycle).nodes.slice(index, index + 1), ({ parents, outranked }) => [
        ...parents,
        ...outranked,
      ]),
    ].map((node) => approvalAt(cycle.approvals, node));
  for (const [index, approval] of before.approvals.entries()) {
    if (!isPositive(approval.status) && !approval.approvers.some(({ signature }) => signature)) continue;
    const earlier = above(before, index);
    const ids = new Set(earlier.map(({ id }) => id));
    const gained = above(after, index).flatMap(({ id, items }) => (ids.has(id) ? [] : items));
    if (gained.length === 0) continue;
    const signedFor = new Set(earlier.flatMap(({ items }) => items.map(itemKey)));
    const stranger = gained.find((item) => !signedFor.has(itemKey(item)));
    if (stranger)
      return refuse(
        'already_signed',
        `${approvalLabel(approval)} was not signed for ${itemLabel(stranger)}: reopen it first`,
      );
  }
  return undefined;
}

export function withoutRepeats(relationships: readonly Relationship[]): Relationship[] {
  return [
    ...new Map(
      relationships.map((one) => [JSON.stringify([one.type, one.relating, one.related]), one]),
    ).values(),
  ];
}
