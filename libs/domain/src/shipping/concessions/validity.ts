import { citedConcessions, nestedConcessions } from '../../cycle/concession/concession-dependencies.js';
import { missingDocumentedConditions } from '../../cycle/concession/concession-kind.js';
import {
  concessionAt,
  isGranted,
  ownValidityGaps,
  type ConcessionInCycle,
} from '../../cycle/concession/coverage.js';
import type { CoverageGap } from '../../cycle/concession/terms.js';
import { nodeOf } from '../../cycle/structure/structure.js';
import type { CoverageQuery } from '../facts.js';
import { grantGaps, stepsOf } from './grant.js';

/** The reasons why a concession is not valid for any unit: its grant, period, conditions and dependencies. */
export function validityGaps(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  return [...ownValidityGaps(entry, query), ...otherGaps(entry, query)];
}

/** The gaps that `ownValidityGaps` does not find. `decide` works them out for the stored coverage too. */
export function otherGaps(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  return isGranted(entry) ? [...gapsInOwnCycle(entry, query), ...dependencyGaps(entry, query)] : [];
}

function gapsInOwnCycle(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  const unevaluated = missingDocumentedConditions(entry.concession.terms).map((): CoverageGap => [
    'condition_unknown',
    'has a condition in a document: amend it, so that a person can evaluate that',
  ]);
  return [...grantGaps(entry, query), ...unevaluated];
}

/**
 * The gap left by a cited or nested concession that is no longer valid. The message does not name that
 * concession, since the caller may have no access to its cycle.
 */
function dependencyGaps(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  const codes: string[] = [];
  const visited = new Map([[entry.approval, entry]]);
  for (const one of visited.values()) {
    const { cycle, approval } = one;
    if (one !== entry)
      codes.push(...[...ownValidityGaps(one, query), ...gapsInOwnCycle(one, query)].map(([code]) => code));
    const cited = citedConcessions(cycle, [...stepsOf(one)]).map(({ ref }) => ref);
    for (const ref of [...nestedConcessions(cycle, [nodeOf(cycle, approval)]), ...cited]) {
      const other = concessionAt(ref, ref.cycleId === cycle.id ? [cycle] : query.cycles);
      if (!other) codes.push('missing');
      else if (!visited.has(other.approval)) visited.set(other.approval, other);
    }
  }
  if (codes.length === 0) return [];
  return codes.every((code) => code === 'condition_unknown')
    ? [['condition_unknown', 'rests on another concession, of which a condition is not known']]
    : [['concession_not_granted', 'rests on another concession, which no longer holds']];
}
