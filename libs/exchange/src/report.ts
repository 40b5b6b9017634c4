import { previewProperty, timeAt, viewOf, type PropertyView, type CycleView, type Finding } from '#domain';
import type { Input } from './inputs.js';
import { readExchange, type FileSummary, type ReadOptions } from './read-exchange.js';

/** What `inspect --json` prints for a file. If reading fails, there is an error finding and no cycles or properties. */
export interface Report<Rendered = CycleView> {
  readonly file: FileSummary;
  readonly cycles: readonly Rendered[];
  readonly properties: readonly PropertyView[];
  readonly findings: readonly Finding[];
}

/** Reads a file into a report. Each cycle is passed to `render` at once, and only the result is kept in memory. */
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
      property: (draft) => properties.push(previewProperty(draft, timeAt(Date.now()))),
    },
  );
  return { file, cycles: complete ? cycles : [], properties: complete ? properties : [], findings };
}
