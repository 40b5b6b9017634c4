import type { Time } from '../time.js';
import { meaningOf } from './roles.js';

interface Described {
  readonly role: string | null;
  readonly createdAt?: Time;
  readonly creator?: string;
  /** A UCUM code. */
  readonly unit?: string;
}

export type NumericValue = Described & { readonly form: 'numeric'; readonly value: number };
export type TextValue = Described & { readonly form: 'text'; readonly text: string };
export type Bounds =
  | (Described & {
      readonly form: 'limit';
      readonly qualifier: 'minimum' | 'maximum';
      readonly value: number;
    })
  | (Described & { readonly form: 'range'; readonly lower: number; readonly upper: number })
  /** `lower` and `upper` are signed offsets from `value`. */
  | (Described & {
      readonly form: 'tolerance';
      readonly value: number;
      readonly lower: number;
      readonly upper: number;
    });

export type Value = NumericValue | TextValue | Bounds;

export function isBounds(value: Value): value is Bounds {
  return value.form !== 'numeric' && value.form !== 'text';
}

export function isSpecification(value: Value): value is Bounds {
  return isBounds(value) && meaningOf(value) === 'requirement';
}

export function isActual(value: Value): value is NumericValue {
  return value.form === 'numeric' && meaningOf(value) === 'reading';
}

/** Returns the reason why a value is invalid, if it is. */
export function flawIn(value: Value): { code: 'not_finite' | 'invalid_range'; message: string } | undefined {
  const numbers = Object.values(value).filter((field) => typeof field === 'number');
  if (!numbers.every(Number.isFinite))
    return { code: 'not_finite', message: 'the value is not a finite number' };
  if (!('lower' in value) || value.lower <= value.upper) return undefined;
  return {
    code: 'invalid_range',
    message: `the ${value.form} is upside down: its lower end, ${value.lower}, is above its upper, ${value.upper}`,
  };
}

const SYMBOLS: Partial<Record<string, string>> = {
  Cel: '°C',
  '[degF]': '°F',
  '[in_i]': 'in',
  '[ft_i]': 'ft',
  um: 'µm',
  '[mi_i]/h': 'mph',
  '[ft_i]/s': 'ft/s',
  '{HRC}': 'HRC',
  '{HV}': 'HV',
  '{HB}': 'HB',
  '{ShoreA}': 'Shore A',
  '{each}': 'each',
  '1': '',
};

export function withUnit(amount: string | number, unit: string | undefined): string {
  return `${amount} ${(unit && SYMBOLS[unit]) ?? unit ?? ''}`.trim();
}

export function describeValue(value: Value): string {
  const signed = (offset: number): string => (offset < 0 ? String(offset) : `+${offset}`);
  switch (value.form) {
    case 'text':
      return value.text;
    case 'numeric':
      return withUnit(value.value, value.unit);
    case 'limit':
      return withUnit(`${value.qualifier === 'minimum' ? 'at least' : 'at most'} ${value.value}`, value.unit);
    case 'range':
      return withUnit(`${value.lower} to ${value.upper}`, value.unit);
    case 'tolerance':
      return withUnit(`${value.value} ${signed(value.upper)}/${signed(value.lower)}`, value.unit);
  }
}
