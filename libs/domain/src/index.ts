export * from './cycle/check-structure.js';
export * from './cycle/commands.js';
export * from './cycle/content-hash.js';
export * from './cycle/cycle.js';
export * from './cycle/decide.js';
export * from './cycle/draft.js';
export * from './cycle/events.js';
export * from './cycle/evolve.js';
export { withoutRepeats } from './cycle/extend.js';
export { reachable } from './cycle/graph.js';
export * from './cycle/imported.js';
export * from './cycle/item-status.js';
export * from './cycle/limits.js';
export * from './cycle/obstacles.js';
export * from './cycle/record.js';
export * from './cycle/status.js';
export * from './cycle/topmost-items.js';
export * from './cycle/view.js';
export * from './finding.js';
export * from './item.js';
export * from './refusal.js';
export * from './time.js';
export * from './cycle/open-turns.js';
export * from './cycle/address.js';
export * from './concession/commands.js';
export * from './concession/conditions.js';
export {
  citedPropertyIds,
  concessionsIn,
  coverageOf,
  isGranted,
  watchedPropertyIds,
  type CoverageResult,
  type CoverageQuery,
} from './concession/coverage.js';
export * from './concession/may-ship.js';
export * from './concession/past.js';
export { dependencyIds, withDependencies } from './concession/reliance.js';
export * from './concession/terms.js';
export * from './cycle/chase.js';
export * from './property/conformance.js';
export * from './property/property.js';
export * from './property/stale.js';
export { convert, ucumCode } from './property/units.js';
export * from './property/value.js';
export * from './reference/classes.js';
export * from './reference/places.js';
export * from './concession/draft.js';
export * from './cycle/difference.js';
export { returnedIn, type Returned } from './cycle/returned.js';
