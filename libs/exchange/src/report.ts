import { addValues, viewOf, type PropertyView, type CycleView, type Finding } from '#domain';
import type { Input } from './inputs.js';
import { readExchange, type FileSummary, type ReadOptions } from './read-exchange.js';

/** What `inspect --json` prints for a file. One that cannot be read whole has an error, and nothing else. */
export interface Report {
  readonly file: FileSummary;
  readonly cycles: readonly CycleView[];
  readonly properties: readonly PropertyView[];
  readonly findings: readonly Finding[];
}

export async function readReport(input: Input, options: Omit<ReadOptions, 'key'>): Promise<Report> {
  const cycles: CycleView[] = [];
  const properties: PropertyView[] = [];
  const { whole, file, findings } = await readExchange(
    input,
    { ...options, key: 'file' },
    {
      cycle: (_, preview) => cycles.push(viewOf(preview)),
      property: (draft) => properties.push({ ...addValues(null, draft).property, values: draft.values }),
    },
  );
  return { file, cycles: whole ? cycles : [], properties: whole ? properties : [], findings };
}
