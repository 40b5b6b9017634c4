import type { Evidence } from '../../cycle/approval-metadata.js';
import {
  concessionsIn,
  coverageFromGaps,
  isGranted,
  type ConcessionInCycle,
  type CoverageResult,
} from '../../cycle/concession/coverage.js';
import { isRejectedConcession } from '../../cycle/concession/rejected-concession.js';
import { evidenceIn, type CoverageGap } from '../../cycle/concession/terms.js';
import { arrivalOf } from '../../cycle/status/rejections.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, nodeOf, sourcesOf } from '../../cycle/structure/structure.js';
import { includesItem, isSimilarItem, type ItemRef } from '../../item.js';
import { citesFailure, citesProperty, permitsFailure } from '../../property/citations.js';
import type { PropertyFailure } from '../../property/judgement.js';
import { endOf, latest, startOf } from '../../time.js';
import { bestCoverage, coverageGaps } from '../concessions/coverage.js';
import type { ShippingFacts } from '../facts.js';

export interface FailureCoverage extends CoverageResult {
  /** The concessions that cover the failure. */
  readonly by: readonly ConcessionInCycle[];
}

/** What a concession says that it is for: measurements and observed states. A document only supports it. */
export function citedBy({ concession }: ConcessionInCycle): Exclude<Evidence, { kind: 'document' }>[] {
  return evidenceIn(concession.terms).filter((evidence) => evidence.kind !== 'document');
}

/**
 * Whether a concession covers one failing value. A concession covers what it cites, and no larger deviation. One that
 * cites nothing covers what had failed when it was granted.
 */
export function coverageOfFailure(
  property: string,
  failure: PropertyFailure,
  facts: ShippingFacts,
): FailureCoverage {
  const { item } = facts;
  const concessions = concessionsIn(facts.cycles);
  const isOwn = ({ subject }: { subject: ItemRef }): boolean => isSimilarItem(subject, item);
  const citesIt = (evidence: readonly Evidence[]): boolean =>
    evidence.some((one) => one.kind !== 'document' && isOwn(one) && citesFailure(one, property, failure));
  const wasRefused = concessions.some(
    (entry) =>
      citesIt([...citedBy(entry), ...(entry.concession.rejectedEvidence ?? [])]) &&
      isRejectedConcession(entry),
  );
  const results = concessions
    .filter(({ approval }) => includesItem(approval.items, item))
    .flatMap((entry) => {
      const cited = citedBy(entry);
      // A concession for a batch may cite only one item's measurement.
      const guides = cited.some(isOwn) ? cited.filter(isOwn) : cited;
      if (guides.length > 0 && !guides.some((one) => citesProperty(one, property))) return [];
      const scope = scopeGaps(entry, guides, property, failure);
      const refused: CoverageGap[] =
        wasRefused && !citesIt(cited)
          ? [['beyond_concession', 'does not cite this value, for which another concession was rejected']]
          : [];
      return [
        { entry, ...coverageFromGaps(entry, [...coverageGaps(item, entry, facts), ...scope, ...refused]) },
      ];
    });
  return {
    ...bestCoverage(results),
    by: results.filter(({ coverage }) => coverage === 'covered').map(({ entry }) => entry),
  };
}

function scopeGaps(
  entry: ConcessionInCycle,
  guides: readonly Evidence[],
  property: string,
  failure: PropertyFailure,
): CoverageGap[] {
  if (guides.length > 0)
    return guides.some((one) => permitsFailure(one, property, failure))
      ? []
      : [['beyond_concession', 'was asked for a smaller departure than this']];
  return !isGranted(entry) || wasKnownAtGrant(failure, entry)
    ? []
    : [['beyond_concession', 'cites no value, and was granted before this one failed']];
}

/** True if the failure had been measured, and had arrived here, when the last signature granted the concession. */
function wasKnownAtGrant(
  { measuredAt, recordedAt, importId }: PropertyFailure,
  { cycle, approval }: ConcessionInCycle,
): boolean {
  const signatures = [...reachable([nodeOf(cycle, approval)], sourcesOf)]
    .flatMap((node) => approvalAt(cycle.approvals, node).approvers)
    .flatMap(({ signature }) => (signature && signature.decision !== 'reject' ? [signature] : []));
  const signedAt =
    latest(signatures.map((one) => one.signedAt)) ?? (approval.statusFromFile ? approval.statusAt : null);
  const arrivedAt = latest(signatures.map((one) => arrivalOf(one) ?? null)) ?? cycle.createdAt;
  const cameTogether = importId !== undefined && importId === cycle.importId;
  const failedAt = measuredAt ?? (cameTogether ? null : recordedAt);
  const wasMeasured =
    failedAt === null || (signedAt === null ? cameTogether : startOf(failedAt) <= endOf(signedAt));
  return wasMeasured && (cameTogether || (arrivedAt !== null && startOf(recordedAt) <= startOf(arrivedAt)));
}
