export type { CsvOptions } from './csv/read-values.js';
export { hasExchangeName, inputsIn, unreadable, type Input, type Unpacked } from './inputs.js';
export { DEFAULT_LIMITS, type Limits } from './limits.js';
export {
  readExchange,
  type FileSummary,
  type ReadOptions,
  type ReadResult,
  type Sink,
} from './read-exchange.js';
export { readReport, type Report } from './report.js';
export type { Export, ExportOptions, Losses } from './writing/export.js';
export { EXPORT_FORMATS, PDM_FORMS, type Format, type PdmForm } from './writing/format-writer.js';

/** Loads the writers on demand, so that `inspect` starts without them. */
export function loadExporter(): Promise<typeof import('./writing/export.js')> {
  return import('./writing/export.js');
}

/** Loads the CSV reader on demand, so that `inspect` starts without csv-parse and luxon. */
export function loadCsvReader(): Promise<typeof import('./csv/read-values.js')> {
  return import('./csv/read-values.js');
}
