import type { Decimal } from 'decimal.js';
import { convert, Exact } from './units.js';
import type { Bounds } from './value.js';

export const CONFORMANCES = ['conforming', 'nonconforming', 'unknown'] as const;
export type Conformance = (typeof CONFORMANCES)[number];

export interface Quantity {
  readonly value: number;
  readonly unit?: string;
}

/** The interval that a specification allows, including both ends. */
function bandOf(bounds: Bounds): { lower: Decimal; upper: Decimal } {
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
export function deviationOf({ value, unit }: Quantity, bounds: Bounds): Decimal | undefined {
  const measured = convert(value, unit, bounds.unit);
  const { lower, upper } = bandOf(bounds);
  return measured?.minus(measured.clampedTo(lower, upper));
}

export function conformanceOf(specification: Bounds | null, actual: Quantity | null): Conformance {
  const deviation = specification && actual && deviationOf(actual, specification);
  if (!deviation) return 'unknown';
  return deviation.isZero() ? 'conforming' : 'nonconforming';
}
