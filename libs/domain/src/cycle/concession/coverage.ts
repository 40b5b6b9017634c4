import { approvalLabel, type Approval, type ApprovalRef, type Cycle } from '../cycle.js';
import type { Reason } from '../status/blocking-reasons.js';
import { isPositive } from '../status/status.js';
import { approvalAt, structureOf } from '../structure/structure.js';
import { includesItem, itemLabel, type ItemRef } from '../../item.js';
import { propertyId } from '../../property/property.js';
import { withUnit } from '../../property/value.js';
import { listed } from '../../refusal.js';
import { endOf, startOf, type Time } from '../../time.js';
import { describeCondition, evaluate, watchedBy } from './conditions.js';
import { nestedConcessions, citedConcessions } from './concession-dependencies.js';
import type { Concession, Coverage, Reading } from './terms.js';

/** A concession, with its approval and its cycle. */
export interface ConcessionInCycle {
  readonly cycle: Cycle;
  readonly approval: Approval;
  readonly concession: Concession;
}

/**
 * The unit and the time that coverage is asked for. `at` is compared only with the effectivity period;
 * everything else is taken from the current state.
 */
export interface CoverageQuery {
  readonly at: Time;
  readonly serial?: string;
  readonly lot?: string;
  /** The latest measurements. If omitted, the recorded evaluations are used. */
  readonly readings?: readonly Reading[];
  /** The cycles that hold the concessions on which a concession depends. If omitted, dependencies are not checked. */
  readonly cycles?: readonly Cycle[];
}

export interface CoverageResult {
  readonly coverage: Coverage;
  readonly reasons: readonly Reason[];
}

/** One reason why a concession gives no coverage. `text` continues the sentence "the concession X ...". */
export type CoverageGap = readonly [code: string, text: string];

export function concessionsIn(cycles: readonly Cycle[]): ConcessionInCycle[] {
  return cycles.flatMap((cycle) =>
    cycle.approvals.flatMap((approval) =>
      approval.concession ? [{ cycle, approval, concession: approval.concession }] : [],
    ),
  );
}

export function concessionAt(
  { cycleId, approvalId }: ApprovalRef,
  cycles: readonly Cycle[],
): ConcessionInCycle | undefined {
  const cycle = cycles.find(({ id }) => id === cycleId);
  const node = cycle && structureOf(cycle).byId.get(approvalId);
  const approval = node && approvalAt(cycle.approvals, node);
  return cycle && approval?.concession && { cycle, approval, concession: approval.concession };
}

/** The ids of the properties that any condition in these cycles depends on. */
export function watchedPropertyIds(cycles: readonly Cycle[]): string[] {
  return watchedBy(concessionsIn(cycles).flatMap(({ concession }) => concession.terms.conditions));
}

/** The ids of the properties whose values are quoted as evidence in these cycles. */
export function citedPropertyIds(cycles: readonly Cycle[]): string[] {
  const justifications = cycles.flatMap(({ approvals }) =>
    approvals.flatMap(({ record, concession }) => [
      ...(record?.reasons ?? []),
      ...(concession?.terms.justifications ?? []),
    ]),
  );
  return justifications.flatMap(({ evidence }) =>
    evidence.flatMap((one) => (one.kind === 'value' ? [propertyId(one.subject, one.property)] : [])),
  );
}

export function isGranted({ cycle, approval }: Pick<ConcessionInCycle, 'cycle' | 'approval'>): boolean {
  return approval.status !== 'withdrawn' && isPositive(approval.effectiveStatus) && !structureOf(cycle).loop;
}

/** The reasons why a concession is not valid for any unit: its status, period, conditions and dependencies. */
export function validityGaps(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  return [...ownValidityGaps(entry, query), ...dependencyGaps(entry, query)];
}

/**
 * The gap left by a cited or nested concession that is no longer valid. The message does not name that
 * concession, since the caller may have no access to its cycle.
 */
function dependencyGaps(entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  const { cycles } = query;
  if (!cycles) return [];
  const codes: string[] = [];
  const visited = new Map([[entry.approval, entry]]);
  for (const one of visited.values()) {
    const nested = nestedConcessions(one.cycle, one.approval).flatMap(
      (ref) => concessionAt(ref, cycles) ?? [],
    );
    for (const other of one === entry ? nested : [one, ...nested])
      codes.push(...ownValidityGaps(other, query).map(([code]) => code));
    for (const { ref } of citedConcessions(one.cycle, one.approval)) {
      const other = concessionAt(ref, cycles);
      if (!other) codes.push('missing');
      else if (!visited.has(other.approval)) visited.set(other.approval, other);
    }
  }
  if (codes.length === 0) return [];
  return codes.every((code) => code === 'condition_unknown')
    ? [['condition_unknown', 'rests on another concession, of which a condition is not known']]
    : [['concession_not_granted', 'rests on another concession, which no longer holds']];
}

function ownValidityGaps(entry: ConcessionInCycle, { at, readings }: CoverageQuery): CoverageGap[] {
  const { approval, concession } = entry;
  const { effectivity, conditions } = concession.terms;
  const gaps: CoverageGap[] = [];
  if (!isGranted(entry)) gaps.push(['concession_not_granted', whyNotGranted(approval)]);
  if (effectivity && startOf(at) < startOf(effectivity.from))
    gaps.push(['concession_not_in_effect', `takes effect on ${effectivity.from}`]);
  if (effectivity?.to && startOf(at) > endOf(effectivity.to))
    gaps.push(['concession_expired', `expired after ${effectivity.to}`]);
  conditions.forEach((condition, index) => {
    const recorded = concession.evaluations[index];
    const result =
      readings && !('text' in condition) ? evaluate(condition, readings) : (recorded?.result ?? null);
    if (result === true) return;
    const watched = watchedBy([condition]);
    const inputs = (readings ?? recorded?.inputs ?? []).filter(({ propertyId }) =>
      watched.includes(propertyId),
    );
    const lastRead =
      inputs.length === 0
        ? ''
        : ` (last read: ${listed(inputs.map(({ value, unit }) => withUnit(value, unit)))})`;
    const text = `holds only while "${describeCondition(condition).slice(0, 300).toWellFormed()}"`;
    gaps.push(
      result === false
        ? ['condition_false', `${text}, which is not so${lastRead}`]
        : ['condition_unknown', `${text}, which is not known${lastRead}`],
    );
  });
  return gaps;
}

function whyNotGranted({ status, effectiveStatus }: Approval): string {
  if (status === 'withdrawn') return 'is withdrawn';
  return effectiveStatus === 'rejected' ? 'is rejected' : 'has not been granted';
}

export function quantityGaps({ terms, used, usedSerials }: Concession, serial?: string): CoverageGap[] {
  const alreadyUsed = serial !== undefined && usedSerials.includes(serial);
  return terms.quantity !== null && used >= terms.quantity && !alreadyUsed
    ? [['quantity_exhausted', `was for ${terms.quantity}, and all are used`]]
    : [];
}

export function limitGaps(
  concession: Concession,
  { serial, lot }: Pick<CoverageQuery, 'serial' | 'lot'>,
): CoverageGap[] {
  const outside = (what: string, allowed: readonly string[], given: string | undefined): CoverageGap[] =>
    allowed.length === 0 || (given !== undefined && allowed.includes(given))
      ? []
      : [
          [
            `${what}_not_covered`,
            `is only for ${what} ${listed(allowed)}${given === undefined ? `: say which ${what}` : `, not ${given}`}`,
          ],
        ];
  return [
    ...outside('serial', concession.terms.serials, serial),
    ...outside('lot', concession.terms.lots, lot),
    ...quantityGaps(concession, serial),
  ];
}

/** The serial to check: the one in the query, or else the item's id if the concession lists it as a serial. */
function serialOf(
  item: ItemRef,
  { terms, usedSerials }: Concession,
  { serial }: Pick<CoverageQuery, 'serial'>,
): string | undefined {
  return serial ?? (terms.serials.includes(item.id) || usedSerials.includes(item.id) ? item.id : undefined);
}

export function coverageFromGaps(
  { cycle, approval }: ConcessionInCycle,
  gaps: readonly CoverageGap[],
): CoverageResult {
  const reason = ([code, text]: CoverageGap): Reason => ({
    code,
    message: `the concession ${approvalLabel(approval)} ${text}`,
    cycleId: cycle.id,
    approvalId: approval.id,
  });
  if (gaps.length === 0)
    return {
      coverage: 'covered',
      reasons: [reason(['covered', 'is granted, in effect, and within its limits and conditions'])],
    };
  return {
    coverage: gaps.every(([code]) => code === 'condition_unknown') ? 'needs_review' : 'not_covered',
    reasons: gaps.map(reason),
  };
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

export function coverageGaps(item: ItemRef, entry: ConcessionInCycle, query: CoverageQuery): CoverageGap[] {
  return [
    ...validityGaps(entry, query),
    ...limitGaps(entry.concession, { ...query, serial: serialOf(item, entry.concession, query) }),
  ];
}

/**
 * Whether any concession in the cycles covers an item. Limits on serials, lots and quantity apply to a
 * concession's own items, and not to its restricted items.
 */
export function coverageOf(cycles: readonly Cycle[], item: ItemRef, asked: CoverageQuery): CoverageResult {
  const query = { ...asked, cycles };
  const results = concessionsIn(cycles).flatMap((entry) => {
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
