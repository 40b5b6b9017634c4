export { hasExchangeName, inputsIn, unreadable, type Input, type Unpacked } from './inputs.js';
export { DEFAULT_LIMITS, InvalidLimit, limitsFrom, type Limits } from './limits.js';
export {
  readExchange,
  type FileSummary,
  type ReadOptions,
  type ReadResult,
  type Sink,
} from './read-exchange.js';
export { readReport, type Report } from './report.js';
