// Imported as `#runtime/limits` by commands such as `inspect`, which must not load Nest.
import { DEFAULT_CYCLE_LIMITS, type CycleLimits } from '#domain';
import { DEFAULT_READ_LIMITS, limitVariable, type ReadLimits } from '#part21';

/** Every limit that a `LIMIT_*` variable sets. */
export interface ConfiguredLimits extends ReadLimits, CycleLimits {
  /** Bytes of a request's JSON body. */
  readonly bodyBytes: number;
  /** Bytes of a document that is uploaded for a concession. */
  readonly documentBytes: number;
}

const DEFAULT_LIMITS: ConfiguredLimits = {
  ...DEFAULT_READ_LIMITS,
  ...DEFAULT_CYCLE_LIMITS,
  documentBytes: 100 * 2 ** 20,
  bodyBytes: 8 * 2 ** 20,
};

/** The highest values allowed. A cycle and an import are each stored as one MongoDB document, of at most 16 MiB. */
const CEILINGS: Partial<Record<string, number>> = {
  cycleBytes: 8 * 2 ** 20,
  bodyBytes: 8 * 2 ** 20,
  findings: 5_000,
  nesting: 1_000,
};
const UNITS = ['', 'K', 'M', 'G', 'T'];

export class InvalidLimitError extends Error {}

/** Reads the `LIMIT_*` variables, with defaults. A value is a whole number, or a size such as `500MB` (in powers of 1024). */
export function parseLimits(env: Readonly<Record<string, string | undefined>>): ConfiguredLimits {
  const set = Object.keys(DEFAULT_LIMITS).flatMap((name): [string, number][] => {
    const variable = limitVariable(name);
    const text = env[variable]?.trim();
    if (!text) return [];
    const [, digits, unit = ''] = /^(\d+)\s*(?:([KMGT])i?B?|B)?$/i.exec(text) ?? [];
    const value = Number(digits) * 1024 ** UNITS.indexOf(unit.toUpperCase());
    const ceiling = CEILINGS[name] ?? Number.MAX_SAFE_INTEGER;
    if (!(value >= 1))
      throw new InvalidLimitError(
        `${variable} is '${text}': give a whole number above 0, or a size such as 500MB`,
      );
    if (value > ceiling)
      throw new InvalidLimitError(`${variable} is '${text}': it can be at most ${ceiling}`);
    return [[name, value]];
  });
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}
