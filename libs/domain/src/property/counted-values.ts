import type { Time } from '../time.js';
import { currentInspections, isReading } from './current-inspections.js';
import { counts } from './recorded-value.js';
import type { PropertySummary } from './summary.js';

export const STANDINGS = ['reading', 'future', 'unclear'] as const;

/** A value that a concession's condition is held against. Only a `reading` can make the condition true. */
export interface CountedValue {
  /** Null for a value that is not a number. */
  readonly value: number | null;
  readonly unit?: string;
  /** `future` is a reading whose date has not come. `unclear` has no role, or one that is not known. */
  readonly standing: (typeof STANDINGS)[number];
}

/** The values of the latest inspection, and all that are not known to be earlier. */
export function countedValues({ inspections }: PropertySummary, now: Time): CountedValue[] {
  return currentInspections(inspections, now, () => false).flatMap(({ readings, isTruncated }) => [
    ...readings.map((one): CountedValue => {
      const { value } = one;
      const standing = !isReading(one) ? 'unclear' : counts(one, now) ? 'reading' : 'future';
      return value.form === 'numeric'
        ? { value: value.value, ...(value.unit ? { unit: value.unit } : {}), standing }
        : { value: null, standing };
    }),
    ...(isTruncated ? [{ value: null, standing: 'unclear' } as const] : []),
  ]);
}
