import { endOf, startOf, timeAt, type Time } from '../../time.js';
import type { Command } from '../commands.js';
import type { Approval, Cycle } from '../cycle.js';
import { evaluate, watchedBy } from './conditions.js';
import {
  concessionsIn,
  coverageFromGaps,
  ownValidityGaps,
  quantityGaps,
  type ConcessionInCycle,
  type CoverageResult,
} from './coverage.js';
import type { Concession, Phase, Reading, Terms } from './terms.js';

/** How long before a concession's end `concession.expiring` is published. */
const EXPIRY_WARNING_MS = 7 * 86_400_000;

/** The start of each phase, in epoch milliseconds. */
function phasesOf({ effectivity }: Terms): [Phase, number][] {
  const from = effectivity ? startOf(effectivity.from) : -Infinity;
  const expired = effectivity?.to ? endOf(effectivity.to) + 1 : Infinity;
  return [
    ['in_effect', from],
    ['ending', Math.max(from, expired - EXPIRY_WARNING_MS)],
    ['expired', expired],
  ];
}

/** The times at which an approval becomes valid or stops being valid, in epoch milliseconds. */
function validityChanges({ record }: Approval): number[] {
  const { validDate, effectivity } = record ?? {};
  return [
    validDate && startOf(validDate),
    effectivity && startOf(effectivity.from),
    effectivity?.to && endOf(effectivity.to) + 1,
  ].filter((time) => typeof time === 'number');
}

/** A concession's coverage according to its recorded evaluations, without regard to serials or lots. */
export function recordedCoverage(entry: ConcessionInCycle, now: Time): CoverageResult {
  return coverageFromGaps(entry, [
    ...ownValidityGaps(entry, { at: now }),
    ...(entry.concession.otherGaps ?? []),
    ...quantityGaps(entry.concession),
  ]);
}

/** Stores the gaps that `decide` found outside each concession. */
export function withOtherGaps(cycle: Cycle, { otherGaps }: Pick<Command, 'otherGaps'>): Cycle {
  if (!otherGaps) return cycle;
  const byId = new Map(otherGaps.map(({ approvalId, gaps }) => [approvalId, gaps]));
  return withConcessions(cycle, ({ approval, concession }) => {
    const gaps = byId.get(approval.id);
    return gaps ? { ...concession, otherGaps: gaps } : concession;
  });
}

function withConcessions(cycle: Cycle, change: (entry: ConcessionInCycle) => Concession): Cycle {
  const changed = (approval: Approval): Approval => {
    const concession = approval.concession && change({ cycle, approval, concession: approval.concession });
    return concession === approval.concession ? approval : { ...approval, concession };
  };
  return { ...cycle, approvals: cycle.approvals.map(changed) };
}

/**
 * Updates each concession's phase and coverage for `now`, and sets `reviewAt` to the time of the cycle's next
 * review.
 */
export function refreshConcessions(cycle: Cycle, now: Time): Cycle {
  if (!cycle.approvals.some(({ concession }) => concession)) return cycle;
  const refreshed = withConcessions(cycle, (entry) => {
    const { concession } = entry;
    const phase =
      phasesOf(concession.terms).findLast(([, begins]) => begins <= startOf(now))?.[0] ?? 'not_begun';
    const { coverage } = recordedCoverage(entry, now);
    return phase === concession.phase && coverage === concession.coverage
      ? concession
      : { ...concession, phase, coverage };
  });
  const reviews = concessionsIn([refreshed]).flatMap(({ concession: { terms, evaluations } }) => {
    const unevaluated = terms.conditions.some(
      (condition, index) => !('text' in condition) && !evaluations[index],
    );
    return unevaluated
      ? [startOf(now)]
      : phasesOf(terms)
          .map(([, begins]) => begins)
          .filter((begins) => begins > startOf(now));
  });
  // The valid date or the period of a step can open or close one of `otherGaps`.
  if (concessionsIn([refreshed]).some(({ concession }) => concession.otherGaps))
    reviews.push(...refreshed.approvals.flatMap(validityChanges).filter((time) => time > startOf(now)));
  const next = reviews.reduce((soonest, time) => Math.min(soonest, time), Infinity);
  return { ...refreshed, reviewAt: next === Infinity ? undefined : timeAt(next) };
}

/**
 * Evaluates each test condition that has no evaluation yet, or that has a newer measurement. An older
 * measurement changes nothing.
 */
export function review(cycle: Cycle, readings: readonly Reading[], now: Time): Cycle {
  return withConcessions(cycle, ({ concession }) => {
    const evaluations = concession.terms.conditions.map((condition, index) => {
      const last = concession.evaluations[index] ?? null;
      if ('text' in condition) return last;
      const inputs = watchedBy([condition]).flatMap((id) => {
        const [known, given] = [last?.inputs, readings].map((list) =>
          list?.find(({ propertyId }) => propertyId === id),
        );
        return (given && given.version > (known?.version ?? 0) ? given : known) ?? [];
      });
      return last && inputs.every((input) => last.inputs.includes(input))
        ? last
        : { result: evaluate(condition, inputs), at: now, inputs };
    });
    return evaluations.every((one, index) => one === concession.evaluations[index])
      ? concession
      : { ...concession, evaluations };
  });
}
