import { Decimal } from 'decimal.js';
import { isUcumCode, memoize, ucum } from './ucum.js';
import { ucumCode } from './unit-code.js';

/** Enough digits that a sum of any two JSON numbers is exact. */
export const Exact = Decimal.clone({ precision: 700 });

/** The significant digits of a converted value that are reliable, since the library's factors are binary fractions. */
const CONVERTED_DIGITS = 13;

/** Kelvin = (value + zero) x degree / 9. Kept exact, since a factor's rounding would show as 32 °F not being 0 °C. */
const TEMPERATURES = new Map([
  ['K', { zero: 0, degree: 9 }],
  ['Cel', { zero: 273.15, degree: 9 }],
  ['[degF]', { zero: 459.67, degree: 5 }],
  ['[degR]', { zero: 0, degree: 5 }],
]);

const factorOf = memoize((pair): number | 'special' | null => {
  const [from = '', to = ''] = pair.split(' ');
  const { toVal, fromUnit, toUnit } = ucum().convertUnitTo(from, 1, to);
  return toVal !== null && (fromUnit?.isSpecial_ || toUnit?.isSpecial_) ? 'special' : toVal;
});

/**
 * Converts a value between units, in any known spelling, since stored values may predate a spelling. Undefined if they
 * measure different things, or if only one of them is given.
 */
export function convert(value: number, from?: string, to?: string): Decimal | undefined {
  if (from === to) return new Exact(value);
  if (from === undefined || to === undefined) return (from ?? to) === '1' ? new Exact(value) : undefined;
  const [source, target] = [ucumCode(from), ucumCode(to)];
  if (source === undefined || target === undefined || areDifferentScales(source, target)) return undefined;
  return convertCodes(value, source, target);
}

/** True for scales such as `{HRC}` and `{HV}`, or `um{Ra}` and `um{Rz}`. UCUM ignores what is in braces. */
function areDifferentScales(one: string, other: string): boolean {
  if (one === other) return false;
  if ([one, other].some((code) => /^\{[^}]*\}$/.test(code))) return true;
  const [scale, otherScale] = [one, other].map((code) => code.match(/\{[^}]*\}/g)?.join(''));
  return !!scale && !!otherScale && scale !== otherScale;
}

/** Converts a value between UCUM codes, exactly as UCUM reads them. A missing unit means a plain number. */
export function convertCodes(value: number, from = '1', to = '1'): Decimal | undefined {
  if (from === to) return new Exact(value);
  const [source, target] = [TEMPERATURES.get(from), TEMPERATURES.get(to)];
  if (source && target)
    return new Exact(value)
      .plus(source.zero)
      .times(source.degree)
      .dividedBy(target.degree)
      .minus(target.zero);
  // An imported value may have an unknown unit.
  if (!isUcumCode(from) || !isUcumCode(to)) return undefined;
  const factor = factorOf(`${from} ${to}`);
  if (factor === null) return undefined;
  const converted =
    factor === 'special'
      ? new Exact(ucum().convertUnitTo(from, value, to).toVal ?? NaN)
      : new Exact(value).times(factor);
  return converted.isFinite() ? converted.toSignificantDigits(CONVERTED_DIGITS) : undefined;
}
