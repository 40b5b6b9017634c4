import { createRequire } from 'node:module';
import { Decimal } from 'decimal.js';

interface Ucum {
  validateUnitString(code: string): { status: string; unit?: { code?: string } | null };
  convertUnitTo(
    from: string,
    value: number,
    to: string,
  ): { toVal: number | null; fromUnit?: { isSpecial_: boolean }; toUnit?: { isSpecial_: boolean } };
}

/** Enough digits that a sum of any two JSON numbers is exact. */
export const Exact = Decimal.clone({ precision: 700 });

/** The significant digits of a converted value that are reliable, since the library's factors are binary fractions. */
const CONVERTED_DIGITS = 13;
const MAX_CACHE_ENTRIES = 2_000;

/**
 * Common spellings of units, mapped to UCUM codes. They take priority, since some are UCUM codes for other
 * units: `ft` is a femtotonne.
 */
const SPELLINGS = new Map(
  Object.entries({
    '[in_i]': 'in inch inches " ″',
    '[ft_i]': 'ft foot feet',
    '[mil_i]': 'mil thou',
    um: 'µm μm micron microns micrometre micrometer',
    mm: 'millimetre millimetres millimeter millimeters',
    cm: 'centimetre centimeter',
    m: 'metre metres meter meters',
    Cel: '°C ºC ℃ degC celsius degree_celsius',
    '[degF]': '°F ºF ℉ degF fahrenheit degree_fahrenheit',
    K: 'kelvin',
    deg: '° º degree degrees',
    s: 'sec second seconds',
    min: 'mins minute minutes',
    h: 'hr hrs hour hours',
    d: 'day days',
    wk: 'week weeks',
    a: 'yr year years',
    g: 'gram grams',
    kg: 'kilogram kilograms',
    '[lb_av]': 'lb lbs pound pounds',
    '[lbf_av]': 'lbf',
    '[psi]': 'psi',
    'N.m': 'Nm',
    '/min': 'rpm',
    Ohm: 'Ω Ω ohm',
    '%': 'percent',
  }).flatMap(([code, spellings]) =>
    spellings.split(' ').map((spelling): [string, string] => [spelling, code]),
  ),
);

/** Kelvin = (value + zero) x degree / 9. Kept exact, since a factor's rounding would show as 32 °F not being 0 °C. */
const TEMPERATURES = new Map([
  ['K', { zero: 0, degree: 9 }],
  ['Cel', { zero: 273.15, degree: 9 }],
  ['[degF]', { zero: 459.67, degree: 5 }],
  ['[degR]', { zero: 0, degree: 5 }],
]);

let loaded: Ucum | undefined;

/** The UCUM library. Loaded on first use, since loading takes longer than inspecting a small file. */
function ucum(): Ucum {
  loaded ??= (
    createRequire(import.meta.url)('@lhncbc/ucum-lhc') as { UcumLhcUtils: { getInstance(): Ucum } }
  ).UcumLhcUtils.getInstance();
  return loaded;
}

function memoize<Answer>(compute: (key: string) => Answer): (key: string) => Answer {
  const cache = new Map<string, { answer: Answer }>();
  return (key) => {
    if (cache.size > MAX_CACHE_ENTRIES) cache.clear();
    const known = cache.get(key) ?? { answer: compute(key) };
    cache.set(key, known);
    return known.answer;
  };
}

/** The UCUM code for a code or a common spelling. Undefined for an unknown unit. */
export const ucumCode = memoize((spelling): string | undefined => {
  const text = spelling.trim().replace(/^([°º]) /, '$1');
  const word = text.length > 3 ? text.toLowerCase().replace(' ', '_') : text;
  const code =
    SPELLINGS.get(text) ??
    SPELLINGS.get(word) ??
    text.replace(/[µμ]/g, 'u').replaceAll('²', '2').replaceAll('³', '3').replaceAll('·', '.');
  if (!/^[!-~]{1,60}$/.test(code)) return undefined;
  const { status, unit } = ucum().validateUnitString(code);
  return status === 'valid' && unit?.code ? code : undefined;
});

const factorOf = memoize((pair): number | 'special' | null => {
  const [from = '', to = ''] = pair.split(' ');
  const { toVal, fromUnit, toUnit } = ucum().convertUnitTo(from, 1, to);
  return toVal !== null && (fromUnit?.isSpecial_ || toUnit?.isSpecial_) ? 'special' : toVal;
});

/**
 * Converts a value between UCUM units. Undefined if they measure different things. A missing unit means a
 * plain number.
 */
export function convert(value: number, from = '1', to = '1'): Decimal | undefined {
  if (from === to) return new Exact(value);
  const [source, target] = [TEMPERATURES.get(from), TEMPERATURES.get(to)];
  if (source && target)
    return new Exact(value)
      .plus(source.zero)
      .times(source.degree)
      .dividedBy(target.degree)
      .minus(target.zero);
  // An imported value may have an unknown unit.
  if (ucumCode(from) !== from || ucumCode(to) !== to) return undefined;
  const factor = factorOf(`${from} ${to}`);
  if (factor === null) return undefined;
  const converted =
    factor === 'special'
      ? new Exact(ucum().convertUnitTo(from, value, to).toVal ?? NaN)
      : new Exact(value).times(factor);
  return converted.isFinite() ? converted.toSignificantDigits(CONVERTED_DIGITS) : undefined;
}
