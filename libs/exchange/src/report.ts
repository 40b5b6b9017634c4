import { addValues, viewOf, type PropertyView, type CycleView, type Finding } from '#domain';
import type { Input } from './inputs.js';
import { readExchange, type FileSummary, type ReadOptions } from './read-exchange.js';

/** What `inspect --json` prints for a file. One that cannot be read whole has an error, and nothing else. */
export interface Report<Rendered = CycleView> {
  readonly file: FileSummary;
  readonly cycles: readonly Rendered[];
  readonly properties: readonly PropertyView[];
  readonly findings: readonly Finding[];
}

/** Cycles are held until the file has been read, each as `shown` gives it. */
export async function readReport<Rendered>(
  input: Input,
  options: Omit<ReadOptions, 'key'>,
  render: (cycle: CycleView) => Rendered,
): Promise<Report<Rendered>> {
  const cycles: Rendered[] = [];
  const properties: PropertyView[] = [];
  const { complete, file, findings } = await readExchange(
    input,
    { ...options, key: 'file' },
    {
      cycle: (_, preview) => cycles.push(render(viewOf(preview))),
      property: (draft) => properties.push({ ...addValues(null, draft).property, values: draft.values }),
    },
  );
  return { file, cycles: complete ? cycles : [], properties: complete ? properties : [], findings };
}
