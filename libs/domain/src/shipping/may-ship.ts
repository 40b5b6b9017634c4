import type { Cycle } from '../cycle/cycle.js';
import { approvalsOfItem, approvalStatusOf, type ItemStatus } from './item-status.js';
import type { Reason } from '../cycle/status/blocking-reasons.js';
import { isPositive } from '../cycle/status/status.js';
import { includesItem, isSameItem, itemLabel, type ItemRef } from '../item.js';
import { deviationOf } from '../property/conformance.js';
import { propertyId, type Property } from '../property/property.js';
import { describeValue } from '../property/value.js';
import {
  bestOf,
  concessionsIn,
  coverFrom,
  gapsFor,
  gapsInQuantity,
  gapsInValidity,
  concessionAt,
  isGranted,
  type CoverageResult,
  type CoverageGap,
  type ConcessionInCycle,
  type CoverageQuery,
} from '../cycle/concession/coverage.js';
import type { ConcessionHistory } from '../cycle/concession/concession-history.js';
import { grantedWithin, namedBehind, type CitedConcession } from '../cycle/concession/concession-dependencies.js';
import type { Coverage } from '../cycle/concession/terms.js';

export interface Nonconformity {
  readonly propertyId: string;
  readonly property: string;
  readonly coverage: Coverage;
}

export interface ShippingAnswer extends ItemStatus {
  readonly nonconformities: readonly Nonconformity[];
}

/** The ids of the cycles whose past bears on whether the item may ship. Mostly there are none. */
export function historiesNeeded(
  cycles: readonly Cycle[],
  item: ItemRef,
  { serial, lot }: CoverageQuery,
): string[] {
  const concessions = concessionsIn(cycles);
  const lapsed = restricting(concessions, item).filter((held) => !isGranted(held));
  const byLotAlone = lot !== undefined && serial === undefined;
  const usedUp = concessions.filter(({ concession }) => byLotAlone && gapsInQuantity(concession).length > 0);
  const amended = namedFor(item, cycles)
    .flatMap(({ ref }) => concessionAt(ref, cycles) ?? [])
    .filter((held) => mayHaveDropped(item, held));
  return [...new Set([...lapsed, ...usedUp, ...amended].map(({ cycle }) => cycle.id))];
}

/**
 * May this unit ship? Its approvals must be positive, each nonconforming property covered, and every concession
 * that it leans on must still hold. `cycles` has those that name the item, and those of `cyclesReliedOn`;
 * `past` knows those of `pastsNeeded`.
 */
export function mayShip(
  cycles: readonly Cycle[],
  item: ItemRef,
  properties: readonly Property[],
  asked: CoverageQuery,
  past: ConcessionHistory,
): ShippingAnswer {
  const approvals = approvalStatusOf(cycles, item);
  const concessions = concessionsIn(cycles);
  const occasion = { ...asked, cycles };
  const own = concessions.filter(({ approval }) => includesItem(approval.items, item));
  const departures = properties
    .filter(({ conformance }) => conformance === 'nonconforming')
    .map((property) => ({ property, ...coverOfDeparture(property, own, item, occasion) }));
  const reasons = [
    ...departures
      .filter(({ coverage }) => coverage !== 'covered')
      .flatMap(({ property, reasons }) => [nonconforming(property), ...reasons]),
    ...properties.flatMap(incomparable),
    ...namedFor(item, cycles).flatMap((named) => lapsedConcessionReasons(named, item, occasion, past)),
    ...insideRelease(item, cycles).flatMap((held) =>
      reasonsAgainst(
        held,
        isForOthers(item, held) ? gapsInValidity(held, asked) : gapsOfWhole(item, held, asked, past),
      ),
    ),
    // A restriction outlasts its concession: the part may still be fitted.
    ...restricting(concessions, item)
      .filter((held) => isGranted(held) || past.wasGranted(held))
      .flatMap((held) => reasonsAgainst(held, gapsInValidity(held, occasion))),
  ];
  const conceded =
    approvals.status === 'approved' && departures.length > 0 ? 'approved_with_concession' : approvals.status;
  return {
    status: isPositive(conceded) && reasons.length > 0 ? 'not_yet_approved' : conceded,
    reasons: [
      ...new Map(
        [...approvals.reasons, ...reasons].map((reason) => [JSON.stringify(reason), reason]),
      ).values(),
    ],
    nonconformities: departures.map(({ property: { id, property }, coverage }) => ({
      propertyId: id,
      property,
      coverage,
    })),
  };
}

function namedFor(item: ItemRef, cycles: readonly Cycle[]): CitedConcession[] {
  return approvalsOfItem(cycles, item).flatMap(({ cycle, approval }) => namedBehind(cycle, approval));
}

function insideRelease(item: ItemRef, cycles: readonly Cycle[]): ConcessionInCycle[] {
  return approvalsOfItem(cycles, item)
    .flatMap(({ cycle, approval }) => grantedWithin(cycle, approval))
    .flatMap((ref) => concessionAt(ref, cycles) ?? []);
}

/** Then its serials, lots and quantity count those items, such as a component. */
function isForOthers(item: ItemRef, { approval: { items } }: ConcessionInCycle): boolean {
  return items.length > 0 && !includesItem(items, item);
}

/** A signature may name a concession for another item, such as a component. Only its past tells that from an amendment. */
function mayHaveDropped(item: ItemRef, { approval }: ConcessionInCycle): boolean {
  return approval.round > 1 && !includesItem(approval.items, item);
}

function restricting(concessions: readonly ConcessionInCycle[], item: ItemRef): ConcessionInCycle[] {
  return concessions.filter(({ concession }) => includesItem(concession.terms.restrictedItems, item));
}

/**
 * A concession that cites measured values was granted for those: not for another property, and not for a worse
 * value. An item with none of its own cited goes by the others.
 */
function coverOfDeparture(
  property: Property,
  concessions: readonly ConcessionInCycle[],
  item: ItemRef,
  occasion: CoverageQuery,
): CoverageResult {
  const { specification, actual } = property;
  const departure = specification && actual && deviationOf(actual, specification);
  const covers = concessions.flatMap((held) => {
    const cited = held.concession.terms.justifications.flatMap(({ evidence }) =>
      evidence.filter((one) => one.kind === 'value'),
    );
    const ofItem = cited.filter(({ subject }) => isSameItem(subject, item));
    const guides = ofItem.length > 0 ? ofItem : cited;
    const same = guides.filter((one) => propertyId(item, one.property) === property.id);
    if (guides.length > 0 && same.length === 0) return [];
    const within = same.some(
      (one) =>
        specification &&
        departure &&
        deviationOf(one, specification)?.dividedBy(departure).greaterThanOrEqualTo(1),
    );
    const beyond: CoverageGap[] =
      same.length === 0 || within
        ? []
        : [['beyond_concession', 'was asked for a smaller departure than this']];
    return [coverFrom(held, [...gapsFor(item, held, occasion), ...beyond])];
  });
  return bestOf(covers);
}

function nonconforming({ property, specification, actual }: Property): Reason {
  const [found, required] = [actual, specification].map((value) => value && describeValue(value));
  return {
    code: 'nonconforming',
    message: `${property.replaceAll('_', ' ')} is ${found}, where ${required} is required, and no concession covers that`,
  };
}

/** Otherwise a bad reading could be cleared by a later one in the wrong unit. */
function incomparable({ property, specification, actual, conformance }: Property): Reason[] {
  if (conformance !== 'unknown' || !specification || !actual) return [];
  return [
    {
      code: 'conformance_unknown',
      message: `${property.replaceAll('_', ' ')} is ${describeValue(actual)}, which cannot be compared with ${describeValue(specification)}`,
    },
  ];
}

function lapsedConcessionReasons(
  { ref, signedAt }: CitedConcession,
  item: ItemRef,
  occasion: CoverageQuery & { cycles: readonly Cycle[] },
  past: ConcessionHistory,
): readonly Reason[] {
  const held = concessionAt(ref, occasion.cycles);
  if (!held)
    return [
      {
        code: 'concession_not_granted',
        message: 'a signature relies on a concession that is not here',
        ...ref,
      },
    ];
  const dropped: CoverageGap[] =
    mayHaveDropped(item, held) && past.wasGrantedFor(item, signedAt, held)
      ? [['concession_not_granted', `was amended, and is no longer for ${itemLabel(item)}`]]
      : [];
  return reasonsAgainst(held, [...gapsOfWhole(item, held, occasion, past), ...dropped]);
}

/** A signature is for the item as a whole, so serials, lots and quantity count only when a unit is named. */
function gapsOfWhole(
  item: ItemRef,
  held: ConcessionInCycle,
  occasion: CoverageQuery,
  past: ConcessionHistory,
): CoverageGap[] {
  const { serial, lot } = occasion;
  const asked = ([code]: CoverageGap): boolean => {
    if (code === 'serial_not_covered') return serial !== undefined;
    if (code === 'lot_not_covered') return lot !== undefined;
    if (code !== 'quantity_exhausted' || serial !== undefined) return true;
    return lot !== undefined && !past.hasDrawn(lot, held);
  };
  return gapsFor(item, held, occasion).filter(asked);
}

function reasonsAgainst(held: ConcessionInCycle, gaps: readonly CoverageGap[]): readonly Reason[] {
  return gaps.length === 0 ? [] : coverFrom(held, gaps).reasons;
}
