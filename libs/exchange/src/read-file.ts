// The package's `countersign/reader`.
import { bufferSource, fileSource } from '#part21';
import { inputsIn } from './inputs.js';
import { DEFAULT_LIMITS, type Limits as ReaderLimits } from './limits.js';
import { readReport, type Report } from './report.js';

export type { CycleView, Finding, PropertyView } from '#domain';
export type { Report };

export interface Limits extends ReaderLimits {
  /** Has no effect on reading. Kept so that callers who pass it still compile. */
  readonly bodyBytes: number;
  /** Has no effect on reading. Kept so that callers who pass it still compile. */
  readonly documentBytes: number;
}

export interface ReadFileOptions {
  /** For text that is neither UTF-8 nor Windows-1252. */
  readonly encoding?: string;
  readonly limits?: Partial<Limits>;
}

/**
 * Reads a STEP, PLCS or XML file, by its path or its bytes, with no server. There is one report for each exchange
 * file, so a zip archive may give several. A fault in the content is a finding of severity `error`, not an exception.
 */
export async function readFile(file: string | Uint8Array, options: ReadFileOptions = {}): Promise<Report[]> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const [name, source] =
    typeof file === 'string'
      ? [file, await fileSource(file)]
      : ['bytes', bufferSource(Buffer.from(file.buffer, file.byteOffset, file.byteLength))];
  const reports: Report[] = [];
  for (const input of (await inputsIn(source, name, limits)).inputs)
    reports.push(await readReport(input, { encoding: options.encoding, limits }, (cycle) => cycle));
  return reports;
}
