import type { Decimal } from 'decimal.js';
import { convert, Exact } from './units.js';
import { isBounds, type Bounds, type Value } from './value.js';

export const CONFORMANCES = ['conforming', 'nonconforming', 'unknown'] as const;
export type Conformance = (typeof CONFORMANCES)[number];

export interface Quantity {
  readonly value: number;
  readonly unit?: string;
}

/** The interval that a specification allows, including both ends. */
export function bandOf(bounds: Bounds): { lower: Decimal; upper: Decimal } {
  if (bounds.form === 'limit') {
    const [lower, upper] =
      bounds.qualifier === 'minimum' ? [bounds.value, Infinity] : [-Infinity, bounds.value];
    return { lower: new Exact(lower), upper: new Exact(upper) };
  }
  const nominal = new Exact(bounds.form === 'tolerance' ? bounds.value : 0);
  return { lower: nominal.plus(bounds.lower), upper: nominal.plus(bounds.upper) };
}

/**
 * How far a quantity is above (positive) or below (negative) its specification. 0 within it; undefined if the
 * unit does not convert.
 */
export function deviationOf({ value, unit }: Quantity, bounds: Value): Decimal | undefined {
  if (!isBounds(bounds)) return undefined;
  const measured = convert(value, unit, bounds.unit);
  const { lower, upper } = bandOf(bounds);
  return measured?.minus(measured.clampedTo(lower, upper));
}

export function conformanceOf(specification: Bounds | null, actual: Quantity | null): Conformance {
  const deviation = specification && actual && deviationOf(actual, specification);
  if (!deviation) return 'unknown';
  return deviation.isZero() ? 'conforming' : 'nonconforming';
}

/** -1, 0 or 1 as the first quantity is less, equal or greater. Undefined if the units do not convert. */
export function compareQuantities(one: Quantity, other: Quantity): number | undefined {
  return convert(one.value, one.unit, other.unit)?.comparedTo(other.value);
}

/** The same for texts that state the same result. */
export function textKey(text: string): string {
  const words = text.normalize('NFC').trim().toLowerCase().replace(/\s+/g, ' ');
  return /^(pass(ed)?|ok(ay)?|accept(ed)?)\.?$/.test(words) ? 'pass' : words;
}

/** Holds one reading against one requirement. A pair of forms that has no rule here is `unknown`. */
export function checkReading(reading: Value, requirement: Value): Conformance {
  if (reading.form === 'text' && requirement.form === 'text')
    return textKey(reading.text) === textKey(requirement.text) ? 'conforming' : 'nonconforming';
  // A required number does not say how far a reading may be from it, or on which side.
  if (reading.form === 'numeric' && requirement.form === 'numeric')
    return compareQuantities(reading, requirement) === 0 ? 'conforming' : 'unknown';
  if (reading.form === 'numeric' && isBounds(requirement)) return conformanceOf(requirement, reading);
  // A reading such as "at most 0.01" can only meet a limit on the same side.
  if (reading.form === 'limit' && requirement.form === 'limit' && reading.qualifier === requirement.qualifier)
    return conformanceOf(requirement, reading) === 'conforming' ? 'conforming' : 'unknown';
  return 'unknown';
}
