import type { Hold } from '../../hold/hold.js';
import { isSimilarItem, itemLabel } from '../../item.js';
import { hasApprovedSince } from '../approvals/later-approval.js';
import { releaseRequests, type ReleaseRequest, type RequestFacts } from '../approvals/release-requests.js';
import type { ShippingFacts } from '../facts.js';
import { asOpen, type Ground } from '../ground.js';
import { impliedHolds } from './implied-holds.js';

export const HOLD_STATES = ['active', 'lifted', 'over'] as const;

export interface HoldWithState extends Hold {
  /** `over`: whoever said no has since approved the item for the same purpose. */
  readonly state: (typeof HOLD_STATES)[number];
}

type HoldFacts = RequestFacts & Pick<ShippingFacts, 'holds'>;

/** The stored and the implied holds on an item. A hold with no version is on every version, and a question with none gets the holds of all. */
export function holdsOn(
  facts: HoldFacts,
  requests: readonly ReleaseRequest[] = releaseRequests(facts),
): HoldWithState[] {
  const { item } = facts;
  const stored = facts.holds.filter(
    (hold) => hold.item.id.trim() === item.id.trim() && isSimilarItem(hold.item, item),
  );
  const implied = requests
    .flatMap((request) => impliedHolds(request, facts))
    .filter(({ id }) => !stored.some((hold) => hold.id === id));
  return [...stored, ...implied].map((hold) => {
    if (hold.lifted) return { ...hold, state: 'lifted' };
    const { origin } = hold;
    return {
      ...hold,
      state: origin && hasApprovedSince(origin.rejection, origin.purpose, facts) ? 'over' : 'active',
    };
  });
}

export function holdGrounds(requests: readonly ReleaseRequest[], facts: HoldFacts): Ground[] {
  return holdsOn(facts, requests)
    .filter(({ state }) => state === 'active')
    .map(({ id, item, by, reason, origin }) =>
      asOpen({
        code: 'on_hold',
        message: `${itemLabel(item)} is on hold by ${by.name}: ${reason}`,
        holdId: id,
        ...(origin && { cycleId: origin.cycleId, approvalId: origin.approvalId }),
      }),
    );
}
