import { propertyId } from '../../property/property.js';
import { listed } from '../../refusal.js';
import { endOf, startOf, type Time } from '../../time.js';
import { approvalLabel, type Approval, type ApprovalRef, type Cycle } from '../cycle.js';
import type { Reason } from '../status/blocking-reasons.js';
import { isPositive } from '../status/status.js';
import { approvalAt, structureOf } from '../structure/structure.js';
import { describeCondition, describeReading, evaluate, watchedBy } from './conditions.js';
import type { Concession, Coverage, CoverageGap, Reading } from './terms.js';

/** A concession, with its approval and its cycle. */
export interface ConcessionInCycle {
  readonly cycle: Cycle;
  readonly approval: Approval;
  readonly concession: Concession;
}

/** The time that a concession's own terms are checked for. */
export interface TermsQuery {
  /** It is compared only with periods; everything else is taken from the current state. */
  readonly at: Time;
  /** The latest measurements. If omitted, the recorded evaluations are used. */
  readonly readings?: readonly Reading[];
}

export interface CoverageResult {
  readonly coverage: Coverage;
  readonly reasons: readonly Reason[];
}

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

/** True if the concession's own status is positive. The steps around it may still keep it from being granted: see `grantGaps`. */
export function isGranted({ cycle, approval }: Pick<ConcessionInCycle, 'cycle' | 'approval'>): boolean {
  return approval.status !== 'withdrawn' && isPositive(approval.effectiveStatus) && !structureOf(cycle).loop;
}

/**
 * The gaps in a concession's own status, period and conditions. The stored `coverage` is replayed through this
 * function, so a new kind of gap belongs in `validityGaps` instead.
 */
export function ownValidityGaps(entry: ConcessionInCycle, { at, readings }: TermsQuery): CoverageGap[] {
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
    const lastRead = inputs.length === 0 ? '' : ` (last read: ${listed(inputs.flatMap(describeReading))})`;
    const text = `holds only while "${describeCondition(condition).slice(0, 300).toWellFormed()}"`;
    gaps.push(
      result === false
        ? ['condition_false', `${text}, which is not so${lastRead}`]
        : ['condition_unknown', `${text}, which is not known${lastRead}`],
    );
  });
  return gaps;
}

export function whyNotGranted({ status, effectiveStatus }: Approval): string {
  if (status === 'withdrawn') return 'is withdrawn';
  return effectiveStatus === 'rejected' ? 'is rejected' : 'has not been granted';
}

export function quantityGaps({ terms, used, usedSerials }: Concession, serial?: string): CoverageGap[] {
  const alreadyUsed = serial !== undefined && usedSerials.includes(serial);
  return terms.quantity !== null && used >= terms.quantity && !alreadyUsed
    ? [['quantity_exhausted', `was for ${terms.quantity}, and all are used`]]
    : [];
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
    coverage: gaps.every(([code]) => code === 'condition_unknown' || code === 'needs_review')
      ? 'needs_review'
      : 'not_covered',
    reasons: gaps.map(reason),
  };
}
