import { describeCondition } from '../../cycle/concession/conditions.js';
import {
  concessionsIn,
  coverageFromGaps,
  quantityGaps,
  type ConcessionInCycle,
  type CoverageResult,
} from '../../cycle/concession/coverage.js';
import type { Concession, CoverageGap, Terms } from '../../cycle/concession/terms.js';
import { approvalLabel } from '../../cycle/cycle.js';
import { includesItem, itemLabel, type ItemRef } from '../../item.js';
import { listed } from '../../refusal.js';
import type { CoverageQuery } from '../facts.js';
import { asOpen, type Ground } from '../ground.js';
import { describeRange, isInRange } from './serial-ranges.js';
import { validityGaps } from './validity.js';

const includesId = (ids: readonly string[], id: string): boolean =>
  ids.some((one) => one.trim() === id.trim());

function listsSerial({ serials, serialRanges = [] }: Terms, serial: string): boolean {
  return includesId(serials, serial) || serialRanges.some((range) => isInRange(serial, range));
}

/**
 * The gaps in a concession's serials, lots and quantity. A question that gives only a serial cannot be checked
 * against lots, nor the reverse, so it needs a review.
 */
export function limitGaps(
  concession: Concession,
  { serial, lot }: Pick<CoverageQuery, 'serial' | 'lot'>,
): CoverageGap[] {
  const { terms } = concession;
  const outside = (
    what: string,
    allowed: readonly string[],
    given: string | undefined,
    isListed: (given: string) => boolean,
  ): CoverageGap[] => {
    if (allowed.length === 0 || (given !== undefined && isListed(given))) return [];
    const limit = `is only for ${what} ${listed(allowed)}`;
    if (given !== undefined) return [[`${what}_not_covered`, `${limit}, not ${given}`]];
    return [
      [(serial ?? lot) === undefined ? `${what}_not_covered` : 'needs_review', `${limit}: say which ${what}`],
    ];
  };
  return [
    ...outside(
      'serial',
      [...terms.serials, ...(terms.serialRanges ?? []).map(describeRange)],
      serial,
      (given) => listsSerial(terms, given),
    ),
    ...outside('lot', terms.lots, lot, (given) => includesId(terms.lots, given)),
    ...quantityGaps(concession, serial),
  ];
}

/** The gaps in a concession's coverage of one of its own items. An item is its own serial if the concession lists it as one. */
export function coverageGaps(item: ItemRef, entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  const { concession } = entry;
  const id = item.id.trim();
  const serial =
    query.serial ??
    (listsSerial(concession.terms, id) || concession.usedSerials.includes(id) ? id : undefined);
  return [...validityGaps(entry, query), ...limitGaps(concession, { lot: query.lot, serial })];
}

/** The most favourable coverage among the results, with the reasons of the results that have it. */
export function bestCoverage(results: readonly CoverageResult[]): CoverageResult {
  const coverage =
    (['covered', 'needs_review'] as const).find((one) => results.some((result) => result.coverage === one)) ??
    'not_covered';
  return {
    coverage,
    reasons: results.filter((result) => result.coverage === coverage).flatMap(({ reasons }) => reasons),
  };
}

/** Whether any concession covers an item. Limits on serials, lots and quantity apply to a concession's own items, and not to its restricted items. */
export function coverageOf(item: ItemRef, query: CoverageQuery): CoverageResult {
  const results = concessionsIn(query.cycles).flatMap((entry) => {
    if (includesItem(entry.approval.items, item))
      return [coverageFromGaps(entry, coverageGaps(item, entry, query))];
    return includesItem(entry.concession.terms.restrictedItems, item)
      ? [coverageFromGaps(entry, validityGaps(entry, query))]
      : [];
  });
  return results.length > 0
    ? bestCoverage(results)
    : {
        coverage: 'not_covered',
        reasons: [{ code: 'no_concession', message: `no concession names ${itemLabel(item)}` }],
      };
}

/** An open ground for each gap in a concession. */
export function gapGrounds(entry: ConcessionInCycle, gaps: readonly CoverageGap[]): Ground[] {
  return gaps.length === 0 ? [] : coverageFromGaps(entry, gaps).reasons.map(asOpen);
}

/** The positive ground that a valid concession gives. `text` continues the sentence "the concession X ...". */
export function concessionGround(
  { cycle, approval, concession }: ConcessionInCycle,
  status: Ground['status'],
  code: string,
  text: string,
): Ground {
  const conditions = concession.terms.conditions.map(
    (one) => `"${describeCondition(one).slice(0, 300).toWellFormed()}"`,
  );
  const limits = [
    conditions.length > 0 && `while ${listed(conditions)}`,
    concession.terms.effectivity?.to && `until ${concession.terms.effectivity.to}`,
  ].filter(Boolean);
  return {
    status,
    code,
    message: [`the concession ${approvalLabel(approval)} ${text}`, ...limits].join(', '),
    cycleId: cycle.id,
    approvalId: approval.id,
  };
}
