import { concessionsIn, isGranted, type ConcessionInCycle } from '../../cycle/concession/coverage.js';
import { nodeOf } from '../../cycle/structure/structure.js';
import { includesItem, itemLabel } from '../../item.js';
import type { ShippingFacts } from '../facts.js';
import { supersederOf } from '../files/restatements.js';
import type { Ground } from '../ground.js';
import { concessionGround, gapGrounds } from './coverage.js';
import { grantGaps } from './grant.js';
import { validityGaps } from './validity.js';

/**
 * A concession on a part restricts the items that it lists, such as the aircraft. The restriction starts when the
 * concession is first granted, and ends only when an amendment without it is granted: the part may still be fitted.
 */
export function restrictionGrounds(facts: ShippingFacts): Ground[] {
  const { item, history, cycles } = facts;
  return concessionsIn(cycles).flatMap((entry) => {
    const { cycle, approval, concession } = entry;
    const isListed = includesItem(concession.terms.restrictedItems, item);
    if (!isListed && !includesItem([...(concession.formerItems ?? []), ...approval.items], item)) return [];
    if (isReplacedByGranted(entry, facts)) return [];
    if (!isListed) {
      const isPending = history.hasRestricted(item, entry) && grantGaps(entry, facts).length > 0;
      return gapGrounds(
        entry,
        isPending
          ? [['concession_not_granted', `restricts ${itemLabel(item)} until its amendment is granted`]]
          : [],
      );
    }
    if (!isGranted({ cycle, approval }) && !history.wasGranted(entry)) return [];
    const gaps = validityGaps(entry, facts);
    return gaps.length > 0
      ? gapGrounds(entry, gaps)
      : [concessionGround(entry, 'approved', 'restriction', `restricts ${itemLabel(item)}, and holds`)];
  });
}

/** True if a later file states the concession again, granted and with the restriction. That statement then counts instead. */
function isReplacedByGranted(
  { cycle, approval }: ConcessionInCycle,
  { item, cycles }: ShippingFacts,
): boolean {
  const later = supersederOf(cycle, nodeOf(cycle, approval), cycles);
  return (
    !!later && isGranted(later) && includesItem(later.approval.concession?.terms.restrictedItems ?? [], item)
  );
}
