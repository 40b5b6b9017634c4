export * from './cycle/approval-metadata.js';
export { withoutRepeats } from './cycle/changes/extend.js';
export * from './cycle/commands.js';
export * from './cycle/concession/commands.js';
export { dependencyIds, withDependencies } from './cycle/concession/concession-dependencies.js';

export * from './cycle/concession/conditions.js';
export {
  citedPropertyIds,
  concessionsIn,
  isGranted,
  watchedPropertyIds,
  type CoverageResult,
} from './cycle/concession/coverage.js';
export * from './cycle/concession/draft.js';
export * from './cycle/concession/terms.js';
export * from './cycle/cycle.js';
export * from './cycle/decide.js';
export * from './cycle/draft.js';
export * from './cycle/events.js';
export * from './cycle/evolve.js';
export * from './cycle/files/difference.js';
export * from './cycle/files/doubtful-status.js';
export * from './cycle/files/imported.js';
export * from './cycle/files/objection-holds.js';
export * from './cycle/files/objections.js';
export { returnedIn, type Returned } from './cycle/files/returned.js';
export * from './cycle/limits.js';
export * from './cycle/signing/approval-selector.js';
export * from './cycle/signing/content-hash.js';
export * from './cycle/status/blocking-reasons.js';
export * from './cycle/status/status.js';
export * from './cycle/structure/check-structure.js';
export { reachable } from './cycle/structure/graph.js';
export * from './cycle/structure/topmost-items.js';
export * from './cycle/turns/open-turns.js';
export * from './cycle/turns/reminder-policy.js';
export * from './cycle/view.js';
export { fileLabel } from './file-name.js';
export * from './finding.js';
export * from './item.js';
export * from './property/assessment.js';
export * from './property/citations.js';
export * from './property/conformance.js';
export { STANDINGS } from './property/counted-values.js';
export type { PropertyFailure } from './property/judgement.js';
export * from './property/property.js';
export * from './property/repeated-values.js';
export * from './property/summary.js';
export { ucumCode, whyNotAUnit } from './property/unit-code.js';
export { convert } from './property/units.js';
export * from './property/value.js';
export * from './property/view.js';
export * from './reference/class-usage.js';
export * from './reference/reference-data.js';
export * from './refusal.js';
export * from './cycle/purpose.js';
export * from './hold/decide-hold.js';
export * from './hold/hold.js';
export { approversFor, checkDelegate } from './cycle/signing/delegates.js';
export { isPlaceholderApproval } from './shipping/approvals/placeholders.js';
export * from './shipping/concession-history.js';
export { coverageOf } from './shipping/concessions/coverage.js';
export { compareSerials, describeRange } from './shipping/concessions/serial-ranges.js';
export * from './shipping/facts.js';
export { restatableItemIds, supersedingCycleIds } from './shipping/files/restatements.js';
export * from './shipping/holds/hold-grounds.js';
export { itemOfImpliedHold } from './shipping/holds/implied-holds.js';
export * from './shipping/may-ship.js';
export * from './time.js';
export * from './cycle/concession/concession-kind.js';
export { serialRangeLabel } from './shipping/concessions/serial-range-label.js';
export { fileDoubts } from './shipping/files/file-status-grounds.js';
export { mayHaveForgotten, withForgotten, type RecordedCommand } from './cycle/changes/first-edition.js';
export { conditionReadings, watchedComparisons } from './cycle/concession/condition-readings.js';
