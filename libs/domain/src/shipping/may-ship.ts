import type { Cycle } from '../cycle/cycle.js';
import { approvalsOfItem, approvalStatusOf, type ItemStatus } from './item-status.js';
import type { Reason } from '../cycle/status/blocking-reasons.js';
import { isPositive } from '../cycle/status/status.js';
import { includesItem, isSameItem, itemLabel, type ItemRef } from '../item.js';
import { deviationOf } from '../property/conformance.js';
import { propertyId, type Property } from '../property/property.js';
import { describeValue } from '../property/value.js';
import {
  bestCoverage,
  concessionsIn,
  coverageFromGaps,
  coverageGaps,
  quantityGaps,
  validityGaps,
  concessionAt,
  isGranted,
  type CoverageResult,
  type CoverageGap,
  type ConcessionInCycle,
  type CoverageQuery,
} from '../cycle/concession/coverage.js';
import type { ConcessionHistory } from '../cycle/concession/concession-history.js';
import {
  nestedConcessions,
  citedConcessions,
  type CitedConcession,
} from '../cycle/concession/concession-dependencies.js';
import type { Coverage } from '../cycle/concession/terms.js';

export interface Nonconformance {
  readonly propertyId: string;
  readonly property: string;
  readonly coverage: Coverage;
}

export interface ShippingAnswer extends ItemStatus {
  readonly nonconformities: readonly Nonconformance[];
}

/** The ids of the cycles whose history `mayShip` needs for this item. Usually empty. */
export function historiesNeeded(
  cycles: readonly Cycle[],
  item: ItemRef,
  { serial, lot }: CoverageQuery,
): string[] {
  const concessions = concessionsIn(cycles);
  const lapsed = concessionsRestricting(concessions, item).filter((entry) => !isGranted(entry));
  const byLotAlone = lot !== undefined && serial === undefined;
  const usedUp = concessions.filter(({ concession }) => byLotAlone && quantityGaps(concession).length > 0);
  const amended = concessionsCitedFor(item, cycles)
    .flatMap(({ ref }) => concessionAt(ref, cycles) ?? [])
    .filter((entry) => mayHaveDropped(item, entry));
  return [...new Set([...lapsed, ...usedUp, ...amended].map(({ cycle }) => cycle.id))];
}

/**
 * Decides whether a unit may ship. Its approvals must be positive, each nonconforming property must be
 * covered, and every concession that it depends on must still be valid. `cycles` holds the cycles that name
 * the item and their `dependencyIds`; `history` holds the cycles of `historiesNeeded`.
 */
export function mayShip(
  cycles: readonly Cycle[],
  item: ItemRef,
  properties: readonly Property[],
  asked: CoverageQuery,
  history: ConcessionHistory,
): ShippingAnswer {
  const approvals = approvalStatusOf(cycles, item);
  const concessions = concessionsIn(cycles);
  const query = { ...asked, cycles };
  const own = concessions.filter(({ approval }) => includesItem(approval.items, item));
  const nonconformances = properties
    .filter(({ conformance }) => conformance === 'nonconforming')
    .map((property) => ({ property, ...nonconformanceCoverage(property, own, item, query) }));
  const reasons = [
    ...nonconformances
      .filter(({ coverage }) => coverage !== 'covered')
      .flatMap(({ property, reasons }) => [nonconformingReason(property), ...reasons]),
    ...properties.flatMap(incomparableReasons),
    ...concessionsCitedFor(item, cycles).flatMap((cited) =>
      lapsedConcessionReasons(cited, item, query, history),
    ),
    ...concessionsNestedInRelease(item, cycles).flatMap((entry) =>
      reasonsAgainst(
        entry,
        isForOtherItems(item, entry)
          ? validityGaps(entry, asked)
          : itemLevelGaps(item, entry, asked, history),
      ),
    ),
    // A restriction outlasts its concession: the part may still be fitted.
    ...concessionsRestricting(concessions, item)
      .filter((entry) => isGranted(entry) || history.wasGranted(entry))
      .flatMap((entry) => reasonsAgainst(entry, validityGaps(entry, query))),
  ];
  const status =
    approvals.status === 'approved' && nonconformances.length > 0
      ? 'approved_with_concession'
      : approvals.status;
  return {
    status: isPositive(status) && reasons.length > 0 ? 'not_yet_approved' : status,
    reasons: [
      ...new Map(
        [...approvals.reasons, ...reasons].map((reason) => [JSON.stringify(reason), reason]),
      ).values(),
    ],
    nonconformities: nonconformances.map(({ property: { id, property }, coverage }) => ({
      propertyId: id,
      property,
      coverage,
    })),
  };
}

function concessionsCitedFor(item: ItemRef, cycles: readonly Cycle[]): CitedConcession[] {
  return approvalsOfItem(cycles, item).flatMap(({ cycle, approval }) => citedConcessions(cycle, approval));
}

function concessionsNestedInRelease(item: ItemRef, cycles: readonly Cycle[]): ConcessionInCycle[] {
  return approvalsOfItem(cycles, item)
    .flatMap(({ cycle, approval }) => nestedConcessions(cycle, approval))
    .flatMap((ref) => concessionAt(ref, cycles) ?? []);
}

/**
 * True if the concession names only other items, such as a component. Its serials, lots and quantity then
 * apply to those items.
 */
function isForOtherItems(item: ItemRef, { approval: { items } }: ConcessionInCycle): boolean {
  return items.length > 0 && !includesItem(items, item);
}

/**
 * True if an amendment may have removed the item from the concession. Only the history can confirm it, since
 * a signature may also cite a concession that was always for another item, such as a component.
 */
function mayHaveDropped(item: ItemRef, { approval }: ConcessionInCycle): boolean {
  return approval.round > 1 && !includesItem(approval.items, item);
}

function concessionsRestricting(
  concessions: readonly ConcessionInCycle[],
  item: ItemRef,
): ConcessionInCycle[] {
  return concessions.filter(({ concession }) => includesItem(concession.terms.restrictedItems, item));
}

/**
 * The coverage of one nonconforming property. A concession that cites measurements covers only those
 * properties, and no larger deviation. If it cites no measurement of this item, the measurements of its other
 * items apply.
 */
function nonconformanceCoverage(
  property: Property,
  concessions: readonly ConcessionInCycle[],
  item: ItemRef,
  query: CoverageQuery,
): CoverageResult {
  const { specification, actual } = property;
  const deviation = specification && actual && deviationOf(actual, specification);
  const results = concessions.flatMap((entry) => {
    const cited = entry.concession.terms.justifications.flatMap(({ evidence }) =>
      evidence.filter((one) => one.kind === 'value'),
    );
    const ofItem = cited.filter(({ subject }) => isSameItem(subject, item));
    const applicable = ofItem.length > 0 ? ofItem : cited;
    const same = applicable.filter((one) => propertyId(item, one.property) === property.id);
    if (applicable.length > 0 && same.length === 0) return [];
    const within = same.some(
      (one) =>
        specification &&
        deviation &&
        deviationOf(one, specification)?.dividedBy(deviation).greaterThanOrEqualTo(1),
    );
    const beyond: CoverageGap[] =
      same.length === 0 || within
        ? []
        : [['beyond_concession', 'was asked for a smaller departure than this']];
    return [coverageFromGaps(entry, [...coverageGaps(item, entry, query), ...beyond])];
  });
  return bestCoverage(results);
}

function nonconformingReason({ property, specification, actual }: Property): Reason {
  const [found, required] = [actual, specification].map((value) => value && describeValue(value));
  return {
    code: 'nonconforming',
    message: `${property.replaceAll('_', ' ')} is ${found}, where ${required} is required, and no concession covers that`,
  };
}

/**
 * Blocks shipping if a measurement cannot be compared with its specification. Otherwise a later measurement
 * in the wrong unit would clear a nonconformance.
 */
function incomparableReasons({ property, specification, actual, conformance }: Property): Reason[] {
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
  query: CoverageQuery & { cycles: readonly Cycle[] },
  history: ConcessionHistory,
): readonly Reason[] {
  const entry = concessionAt(ref, query.cycles);
  if (!entry)
    return [
      {
        code: 'concession_not_granted',
        message: 'a signature relies on a concession that is not here',
        ...ref,
      },
    ];
  const dropped: CoverageGap[] =
    mayHaveDropped(item, entry) && history.wasGrantedFor(item, signedAt, entry)
      ? [['concession_not_granted', `was amended, and is no longer for ${itemLabel(item)}`]]
      : [];
  return reasonsAgainst(entry, [...itemLevelGaps(item, entry, query, history), ...dropped]);
}

/**
 * The gaps of a concession that the item's release depends on. A release is for the item in general, so
 * serials, lots and quantity count only if the query names a unit.
 */
function itemLevelGaps(
  item: ItemRef,
  entry: ConcessionInCycle,
  query: CoverageQuery,
  history: ConcessionHistory,
): CoverageGap[] {
  const { serial, lot } = query;
  const asked = ([code]: CoverageGap): boolean => {
    if (code === 'serial_not_covered') return serial !== undefined;
    if (code === 'lot_not_covered') return lot !== undefined;
    if (code !== 'quantity_exhausted' || serial !== undefined) return true;
    return lot !== undefined && !history.wasUsedForLot(lot, entry);
  };
  return coverageGaps(item, entry, query).filter(asked);
}

function reasonsAgainst(entry: ConcessionInCycle, gaps: readonly CoverageGap[]): readonly Reason[] {
  return gaps.length === 0 ? [] : coverageFromGaps(entry, gaps).reasons;
}
