import { citedConcessions, nestedConcessions } from '../../cycle/concession/concession-dependencies.js';
import { concessionAt, type ConcessionInCycle } from '../../cycle/concession/coverage.js';
import type { CoverageGap } from '../../cycle/concession/terms.js';
import type { Approval } from '../../cycle/cycle.js';
import { countedNodes } from '../../cycle/structure/bearing.js';
import { includesItem, itemLabel, type ItemRef } from '../../item.js';
import type { ReleaseRequest } from '../approvals/release-requests.js';
import type { ShippingFacts } from '../facts.js';
import { asOpen, type Ground } from '../ground.js';
import { concessionGround, coverageGaps, gapGrounds, limitGaps } from './coverage.js';
import { grantWarnings } from './grant.js';
import { validityGaps } from './validity.js';

/** A signature may cite a concession for another item, such as a component. Only the concession's history tells that from an amendment that dropped this item. */
export function mayHaveDropped(item: ItemRef, { round, items }: Approval): boolean {
  return round > 1 && !includesItem(items, item);
}

/** A release holds only while the concessions hold that its signatures cite, and those that are among its steps. */
export function citedConcessionGrounds({ cycle, bearing }: ReleaseRequest, facts: ShippingFacts): Ground[] {
  const { item, history } = facts;
  const steps = countedNodes(cycle, bearing);
  const cited = citedConcessions(cycle, steps).flatMap(({ ref, signedAt }) => {
    const entry = concessionAt(ref, facts.cycles);
    if (!entry)
      return [
        asOpen({
          code: 'concession_not_granted',
          message: 'a signature relies on a concession that is not here',
          ...ref,
        }),
      ];
    const wasDropped = mayHaveDropped(item, entry.approval) && history.wasGrantedFor(item, signedAt, entry);
    const dropped: CoverageGap[] = wasDropped
      ? [['concession_not_granted', `was amended, and is no longer for ${itemLabel(item)}`]]
      : [];
    return groundsOf(entry, [...gapsForRelease(entry, facts), ...dropped], facts);
  });
  const nested = nestedConcessions(cycle, steps)
    .flatMap((ref) => concessionAt(ref, [cycle]) ?? [])
    .flatMap((entry) => {
      // The serials, lots and quantity of a concession for a component count those components.
      const isForOthers = entry.approval.items.length > 0 && !includesItem(entry.approval.items, item);
      return groundsOf(entry, isForOthers ? validityGaps(entry, facts) : gapsForRelease(entry, facts), facts);
    });
  return [...cited, ...nested];
}

function groundsOf(entry: ConcessionInCycle, gaps: readonly CoverageGap[], facts: ShippingFacts): Ground[] {
  if (gaps.length > 0) return gapGrounds(entry, gaps);
  const limits = (facts.serial ?? facts.lot) === undefined ? limitGaps(entry.concession, {}) : [];
  const warnings = gapGrounds(entry, limits).map((ground): Ground => ({
    ...ground,
    status: 'warning',
    code: 'limited_concession',
  }));
  return [
    concessionGround(entry, 'approved', 'concession', 'is granted'),
    ...warnings,
    ...grantWarnings(entry, facts),
  ];
}

/** A signature is for the item in general, so a concession's serials, lots and quantity count only when the question names a unit. */
function gapsForRelease(entry: ConcessionInCycle, facts: ShippingFacts): CoverageGap[] {
  const { item, serial, lot, history } = facts;
  if ((serial ?? lot) === undefined) return validityGaps(entry, facts);
  const lotHasDrawn = serial === undefined && lot !== undefined && history.wasUsedForLot(lot, entry);
  return coverageGaps(item, entry, facts).filter(([code]) => code !== 'quantity_exhausted' || !lotHasDrawn);
}
