import { refuse, type Refusal } from '../../refusal.js';
import type { Approval, Cycle } from '../cycle.js';
import { describeLoop, structureOf, type Loop } from './structure.js';

/**
 * Returns the first structural error in a cycle, if any. Approvers and quorums are checked only on the
 * approvals in `changed`.
 */
export function checkStructure(
  cycle: Cycle,
  changed: readonly Approval[] = cycle.approvals,
): Refusal | undefined {
  const invalid = (message: string): Refusal => refuse('invalid_structure', message);
  if (cycle.approvals.length === 0) return invalid('a cycle needs at least one approval');
  const twice = firstRepeat(cycle.approvals.map(({ id }) => id));
  if (twice !== undefined) return invalid(`two approvals have the id '${twice}'`);
  const { byId, loop } = structureOf(cycle);
  for (const { type, relating, related } of cycle.relationships) {
    const unknown = [relating, related].find((id) => !byId.has(id));
    if (unknown !== undefined)
      return invalid(`a '${type}' relationship names '${unknown}', which is no approval of this cycle`);
  }
  for (const approval of changed) {
    const { id, approvers, quorum } = approval;
    const party = repeatedParty(approval);
    if (party !== undefined) return invalid(`'${party}' is an approver of '${id}' twice`);
    if (quorum !== null && !(Number.isInteger(quorum) && quorum >= 1 && quorum <= approvers.length)) {
      return invalid(
        `the quorum of '${id}' is ${quorum}: it must be from 1 to its number of approvers, ${approvers.length}`,
      );
    }
  }
  return loop ? loopRefusal(loop) : undefined;
}

export function loopRefusal(loop: Loop): Refusal {
  return refuse('invalid_structure', `the cycle has ${describeLoop(loop)}`, {
    loop: loop.ids.slice(0, 1000),
  });
}

export function repeatedParty({ approvers }: Approval): string | undefined {
  return approvers.length < 2 ? undefined : firstRepeat(approvers.map(({ party }) => party.id));
}

function firstRepeat(ids: readonly string[]): string | undefined {
  const seen = new Set<string>();
  for (const id of ids) {
    if (seen.has(id)) return id;
    seen.add(id);
  }
  return undefined;
}
