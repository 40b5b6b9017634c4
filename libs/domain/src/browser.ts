// The exports of the domain that also run in a browser. None of them needs Node or the unit tables.
export { reachable } from './cycle/structure/graph.js';
export { itemsInQuestion } from './cycle/turns/open-turns.js';
export { isPositive, STATUSES } from './cycle/status/status.js';
export { withItemsOnTopmost } from './cycle/structure/topmost-items.js';
export { fileLabel } from './file-name.js';
export { distinctItems, itemLabel } from './item.js';
export { serialRangeLabel } from './shipping/concessions/serial-range-label.js';
export { describeValue, isActual, isSpecification, withUnit } from './property/value.js';
export { endOf, startOf } from './time.js';
