import { createRequire } from 'node:module';

interface Ucum {
  validateUnitString(code: string): { status: string; unit?: { code?: string } | null };
  convertUnitTo(
    from: string,
    value: number,
    to: string,
  ): { toVal: number | null; fromUnit?: { isSpecial_: boolean }; toUnit?: { isSpecial_: boolean } };
}

const MAX_CACHE_ENTRIES = 2_000;

let loaded: Ucum | undefined;

/** The UCUM library. Loaded on first use, since loading takes longer than inspecting a small file. */
export function ucum(): Ucum {
  loaded ??= (
    createRequire(import.meta.url)('@lhncbc/ucum-lhc') as { UcumLhcUtils: { getInstance(): Ucum } }
  ).UcumLhcUtils.getInstance();
  return loaded;
}

export function memoize<Answer>(compute: (key: string) => Answer): (key: string) => Answer {
  const cache = new Map<string, { answer: Answer }>();
  return (key) => {
    if (cache.size > MAX_CACHE_ENTRIES) cache.clear();
    const known = cache.get(key) ?? { answer: compute(key) };
    cache.set(key, known);
    return known.answer;
  };
}

export const isUcumCode = memoize((code): boolean => {
  if (!/^[!-~]{1,60}$/.test(code)) return false;
  const { status, unit } = ucum().validateUnitString(code);
  return status === 'valid' && !!unit?.code;
});
