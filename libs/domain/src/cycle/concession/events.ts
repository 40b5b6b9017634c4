import type { Approval, Cycle } from '../cycle.js';
import type { Time } from '../../time.js';
import { isGranted } from './coverage.js';
import { recordedCoverage } from './review.js';
import type { Coverage, Reading } from './terms.js';

export interface ConcessionEventData {
  'concession.amended': { approvalId: string; reason: string | null; by: string };
  'concession.used': {
    approvalId: string;
    quantity: number;
    used: number;
    serial: string | null;
    lot: string | null;
    by: string;
  };
  'concession.condition-evaluated': {
    approvalId: string;
    condition: number;
    result: boolean | null;
    inputs: readonly Reading[];
    by: string | null;
  };
  'concession.coverage-changed': {
    approvalId: string;
    coverage: Coverage;
    previousCoverage: Coverage;
    reasons: string[];
  };
  'concession.expiring': { approvalId: string; to: Time | null };
  'concession.expired': { approvalId: string; to: Time | null };
}

type ConcessionEvent = {
  [Type in keyof ConcessionEventData]: { type: Type; data: ConcessionEventData[Type] };
}[keyof ConcessionEventData];

/** The events for the changes to one concession. Expiry events are published only for a granted concession. */
export function concessionChanges(
  before: Cycle | null,
  earlier: Approval | undefined,
  cycle: Cycle,
  approval: Approval,
  now: Time,
): ConcessionEvent[] {
  const { id: approvalId, concession } = approval;
  if (!concession) return [];
  const previous = earlier?.concession;
  const events: ConcessionEvent[] = concession.evaluations.flatMap((evaluation, condition) => {
    if (!evaluation || evaluation === previous?.evaluations[condition]) return [];
    const { result, inputs, by } = evaluation;
    return [
      {
        type: 'concession.condition-evaluated',
        data: { approvalId, condition, result, inputs, by: by?.id ?? null },
      },
    ];
  });
  const { phase, coverage, terms } = concession;
  const alreadyPublished =
    before && earlier && phase === previous?.phase && isGranted({ cycle: before, approval: earlier });
  if ((phase === 'ending' || phase === 'expired') && isGranted({ cycle, approval }) && !alreadyPublished) {
    events.push({
      type: phase === 'ending' ? 'concession.expiring' : 'concession.expired',
      data: { approvalId, to: terms.effectivity?.to ?? null },
    });
  }
  const previousCoverage = previous?.coverage ?? 'not_covered';
  if (coverage !== previousCoverage) {
    const reasons = recordedCoverage({ cycle, approval, concession }, now)
      .reasons.slice(0, 10)
      .map(({ message }) => message);
    events.push({
      type: 'concession.coverage-changed',
      data: { approvalId, coverage, previousCoverage, reasons },
    });
  }
  return events;
}
