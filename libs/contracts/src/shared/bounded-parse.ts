import type { z } from 'zod';
import type { CycleLimits } from '#domain';
import { codeOfIssues, describeIssues } from './issues.js';
import { exceededCount, listEntriesIn, MAX_LIST_ENTRIES } from './list-counts.js';

/** Input with more list entries than this is validated only up to its first error. */
const FULL_REPORT_ENTRIES = 1_000;

export interface InvalidInput {
  readonly code: string;
  readonly message: string;
}

/**
 * Validates input from outside, after counting its lists. Validation blocks the process for seconds on a few
 * megabytes of small entries, and for longer if they are wrong.
 */
export function boundedParse<Data>(
  schema: z.ZodType<Data>,
  input: unknown,
  limits?: CycleLimits,
): { data: Data } | InvalidInput {
  const counts = listEntriesIn(input);
  const exceeded = limits && exceededCount(counts, limits);
  if (exceeded) return exceeded;
  if (counts.all > MAX_LIST_ENTRIES) {
    const limit = MAX_LIST_ENTRIES.toLocaleString('en-US');
    return {
      code: 'limit_exceeded',
      message: `its lists have too many entries: the limit is ${limit} in all`,
    };
  }
  const context: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };
  const { success, data, error } = schema.safeParse(
    input,
    counts.all > FULL_REPORT_ENTRIES ? context : undefined,
  );
  return success
    ? { data }
    : { code: codeOfIssues(error) ?? 'invalid_request', message: describeIssues(error) };
}
