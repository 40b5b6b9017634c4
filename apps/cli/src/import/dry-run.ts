import { returnedIn, type CycleDraft, type Difference } from '#domain';
import { readExchange, type Input, type Limits } from '#exchange';
import { ApiError, path, type ApiClient } from '../client/api.js';
import { differenceLines } from '../output/difference-lines.js';
import { pluralize, colorize, escapeControls } from '../output/terminal.js';

export interface DryRun {
  readonly name: string;
  readonly error?: string;
  readonly cycles: number;
  readonly properties: number;
  readonly differences: readonly Difference[];
}

/** Reads a file locally, and asks the server to compare each returned cycle with the stored one. Stores nothing. */
export async function dryRun(
  api: ApiClient,
  input: Input,
  encoding: string | undefined,
  limits: Limits,
): Promise<DryRun> {
  const drafts: CycleDraft[] = [];
  let properties = 0;
  const { complete, findings } = await readExchange(
    input,
    { key: 'file', encoding, limits },
    { cycle: (draft) => drafts.push(draft), property: () => properties++ },
  );
  if (!complete)
    return { name: input.name, error: findings[0]?.message, cycles: 0, properties: 0, differences: [] };
  const differences: Difference[] = [];
  for (const draft of drafts) {
    if (!draft.origin) continue;
    try {
      differences.push(
        await api.send<Difference>(
          'POST',
          path`/v1/cycles/${draft.origin.cycleId}/comparisons`,
          returnedIn(draft),
        ),
      );
    } catch (error) {
      if (!(error instanceof ApiError && error.status === 404)) throw error;
    }
  }
  return { name: input.name, cycles: drafts.length - differences.length, properties, differences };
}

export function dryRunLines({ name, error, cycles, properties, differences }: DryRun): string[] {
  const found =
    error ??
    `${pluralize(cycles, 'cycle')} and ${pluralize(properties, 'property', 'properties')} to import; ${pluralize(differences.length, 'cycle')} of ours come back`;
  return [
    `${colorize('bold', escapeControls(name))}: ${escapeControls(found)}`,
    ...differences.flatMap((difference) => differenceLines(difference, false)),
  ];
}
