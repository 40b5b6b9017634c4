import { classKey } from '../reference/reference-data.js';
import type { Value } from './value.js';

/**
 * What a value is for. `unlabelled` is a number or a text with no role, and `unrecognized` has a role that is not
 * listed here. Either may be a reading, so it can hold an item and can never release one.
 */
export type Meaning = 'requirement' | 'reading' | 'information' | 'unlabelled' | 'unrecognized';

const ROLES: readonly (readonly [Meaning, string])[] = [
  ['requirement', 'required requirement specified specification spec limit tolerance'],
  ['requirement', 'upper_limit lower_limit minimum maximum min max usl lsl'],
  ['reading', 'actual measured as_measured measurement reading observed inspected result'],
  ['information', 'estimate estimated predicted forecast planned nominal target uncertainty note comment'],
];
const MEANINGS = new Map(
  ROLES.flatMap(([meaning, roles]) => roles.split(' ').map((role) => [role, meaning] as const)),
);

export function meaningOf({ form, role }: Value): Meaning {
  if (!role?.trim()) return form === 'numeric' || form === 'text' ? 'unlabelled' : 'requirement';
  // C077 puts the form before the role, as in `Numeric_actual` and `Textual_estimate`.
  const word = MEANINGS.has(role) ? role : classKey(role).replace(/^(numeric|textual)_|_value$/g, '');
  return MEANINGS.get(word.replaceAll('-', '_')) ?? 'unrecognized';
}
