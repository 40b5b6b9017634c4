import { concessionsIn, quantityGaps } from '../cycle/concession/coverage.js';
import type { Reason } from '../cycle/status/blocking-reasons.js';
import { isPositive, type Status } from '../cycle/status/status.js';
import { isSimilarItem } from '../item.js';
import { approvalGrounds } from './approvals/approval-grounds.js';
import { releaseGrounds } from './approvals/release-grounds.js';
import { releaseRequests } from './approvals/release-requests.js';
import { unplacedStepGrounds } from './approvals/unplaced-step-grounds.js';
import { citedConcessionGrounds, mayHaveDropped } from './concessions/cited-concession-grounds.js';
import { grantGaps } from './concessions/grant.js';
import { restrictionGrounds } from './concessions/restriction-grounds.js';
import type { ShippingFacts } from './facts.js';
import { conflictGrounds } from './files/restatements.js';
import { stopsShipping, worstOf, type Ground } from './ground.js';
import { holdGrounds } from './holds/hold-grounds.js';
import { setAsideWarnings } from './set-aside-warnings.js';
import { similarItemGrounds } from './similar-item-grounds.js';
import { valueGrounds, type Nonconformance } from './values/value-grounds.js';

export interface ShippingAnswer {
  readonly status: Status;
  /** The open and negative grounds, worst first. */
  readonly reasons: readonly Reason[];
  /** The positive grounds. */
  readonly restsOn: readonly Reason[];
  readonly warnings: readonly Reason[];
  readonly nonconformities: readonly Nonconformance[];
}

/**
 * May this item ship? Gathers everything that bears on it as grounds, and answers with the worst. A new rule is a new
 * kind of ground in `groundsOf`, never a special case here.
 */
export function mayShip(facts: ShippingFacts): ShippingAnswer {
  const { grounds: own, nonconformities } = groundsOf(facts);
  const all = [...own, ...similarItemGrounds(facts, (similar) => groundsOf(similar).grounds)];
  const grounds = [...new Map(all.map((ground) => [JSON.stringify(ground), ground])).values()];
  const reasonsOf = (test: (ground: Ground) => boolean): Reason[] =>
    grounds.filter(test).map(({ status, ...reason }) => reason);
  return {
    status: worstOf(grounds),
    reasons: [
      ...reasonsOf(({ status }) => status === 'rejected'),
      ...reasonsOf((ground) => stopsShipping(ground) && ground.status !== 'rejected'),
    ],
    restsOn: reasonsOf(({ status }) => status !== 'warning' && isPositive(status)),
    warnings: reasonsOf(({ status }) => status === 'warning'),
    nonconformities,
  };
}

function groundsOf(facts: ShippingFacts): { grounds: Ground[]; nonconformities: Nonconformance[] } {
  const requests = releaseRequests(facts);
  const { grounds: ofValues, nonconformities } = valueGrounds(facts);
  const grounds = [
    ...requests.flatMap(({ cycle, bearing }) => approvalGrounds(cycle, bearing, facts)),
    ...requests.flatMap((request) => unplacedStepGrounds(request, facts)),
    ...requests.flatMap(({ cycle, everBearing }) => conflictGrounds(cycle, everBearing, facts.cycles)),
    ...releaseGrounds(requests, facts),
    ...holdGrounds(requests, facts),
    ...ofValues,
    ...requests.flatMap((request) => citedConcessionGrounds(request, facts)),
    ...restrictionGrounds(facts),
    ...setAsideWarnings(requests, facts),
  ];
  return { grounds, nonconformities };
}

/** The ids of the cycles whose histories bear on whether the item may ship. Usually there are none. */
export function historiesNeeded(facts: Omit<ShippingFacts, 'history'>): string[] {
  const needed = concessionsIn(facts.cycles).filter((entry) => {
    const { approval, concession } = entry;
    const restricts = [...concession.terms.restrictedItems, ...(concession.formerItems ?? [])].some((one) =>
      isSimilarItem(one, facts.item),
    );
    const askedByLotAlone = facts.lot !== undefined && facts.serial === undefined;
    return (
      (restricts && grantGaps(entry, facts).length > 0) ||
      (askedByLotAlone && quantityGaps(concession).length > 0) ||
      mayHaveDropped(facts.item, approval)
    );
  });
  return [...new Set(needed.map(({ cycle }) => cycle.id))];
}
