import { DEFAULT_CYCLE_LIMITS, type CycleLimits } from '#domain';
import { DEFAULT_READ_LIMITS, limitVariable, type ReadLimits } from '#part21';

export interface Limits extends ReadLimits, CycleLimits {
  /** Findings kept for each file. */
  readonly findings: number;
  /** Bytes of a request's JSON body. */
  readonly bodyBytes: number;
  /** Bytes of a document that is uploaded for a concession. */
  readonly documentBytes: number;
}

export const DEFAULT_LIMITS: Limits = {
  ...DEFAULT_READ_LIMITS,
  ...DEFAULT_CYCLE_LIMITS,
  findings: 1_000,
  documentBytes: 100 * 2 ** 20,
  bodyBytes: 8 * 2 ** 20,
};

/** A cycle and an import are each one MongoDB document, which holds 16 MiB. */
const CEILINGS: Partial<Record<string, number>> = {
  cycleBytes: 8 * 2 ** 20,
  bodyBytes: 8 * 2 ** 20,
  findings: 5_000,
  nesting: 1_000,
};
const UNITS = ['', 'K', 'M', 'G', 'T'];

export class InvalidLimit extends Error {}

/** The defaults, with what `LIMIT_*` variables change: a whole number, or a size such as `500MB` (in powers of 1024). */
export function limitsFrom(env: Readonly<Record<string, string | undefined>>): Limits {
  const set = Object.keys(DEFAULT_LIMITS).flatMap((name): [string, number][] => {
    const variable = limitVariable(name);
    const text = env[variable]?.trim();
    if (!text) return [];
    const [, digits, unit = ''] = /^(\d+)\s*(?:([KMGT])i?B?|B)?$/i.exec(text) ?? [];
    const value = Number(digits) * 1024 ** UNITS.indexOf(unit.toUpperCase());
    const ceiling = CEILINGS[name] ?? Number.MAX_SAFE_INTEGER;
    if (!(value >= 1))
      throw new InvalidLimit(
        `${variable} is '${text}': give a whole number above 0, or a size such as 500MB`,
      );
    if (value > ceiling) throw new InvalidLimit(`${variable} is '${text}': it can be at most ${ceiling}`);
    return [[name, value]];
  });
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}
