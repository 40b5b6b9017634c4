import { addValues, viewOf, type PropertyView, type CycleView, type Finding } from '#domain';
import type { Input } from './inputs.js';
import { readExchange, type FileSummary, type ReadOptions } from './read-exchange.js';

/** What `inspect --json` prints for a file. One that cannot be read whole has an error, and nothing else. */
export interface Report<Shown = CycleView> {
  readonly file: FileSummary;
  readonly cycles: readonly Shown[];
  readonly properties: readonly PropertyView[];
  readonly findings: readonly Finding[];
}

/** Cycles are held until the file has been read, each as `shown` gives it. */
export async function readReport<Shown>(
  input: Input,
  options: Omit<ReadOptions, 'key'>,
  shown: (cycle: CycleView) => Shown,
): Promise<Report<Shown>> {
  const cycles: Shown[] = [];
  const properties: PropertyView[] = [];
  const { whole, file, findings } = await readExchange(
    input,
    { ...options, key: 'file' },
    {
      cycle: (_, preview) => cycles.push(shown(viewOf(preview))),
      property: (draft) => properties.push({ ...addValues(null, draft).property, values: draft.values }),
    },
  );
  return { file, cycles: whole ? cycles : [], properties: whole ? properties : [], findings };
}
