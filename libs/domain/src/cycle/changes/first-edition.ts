import type { Time } from '../../time.js';
import type { Actor, Command } from '../commands.js';
import type { Cycle } from '../cycle.js';
import { evolve } from '../evolve.js';
import { isPositive } from '../status/status.js';

/** An accepted command, as a history holds it. */
export interface RecordedCommand {
  readonly command: Command;
  readonly actor: Actor;
  readonly at: Time;
}

/** True if a cycle from the first edition of the rules may have lost a rejection or a restriction, which that edition did not keep. */
export function mayHaveForgotten({ rules, approvals }: Cycle): boolean {
  return (
    !rules &&
    approvals.some(
      ({ status, round, source, statusFromFile }) =>
        !isPositive(status) && (round > 1 || (source && !statusFromFile)),
    )
  );
}

/** Adds to a cycle what today's rules would have kept from its history. Its statuses stay as they are stored. */
export function withForgotten(cycle: Cycle, history: readonly RecordedCommand[]): Cycle {
  const replayed = history.reduce<Cycle | null>(
    (state, { command, actor, at }) => evolve(state, { ...command, rules: 2 }, actor, at),
    null,
  );
  const approvals = cycle.approvals.map((approval, index) => {
    const kept = replayed?.approvals[index];
    if (!kept || isPositive(approval.status)) return approval;
    const { formerItems, rejectedEvidence } = kept.concession ?? {};
    return {
      ...approval,
      earlierRejections: kept.earlierRejections,
      concession: approval.concession && { ...approval.concession, formerItems, rejectedEvidence },
    };
  });
  return { ...cycle, approvals };
}
