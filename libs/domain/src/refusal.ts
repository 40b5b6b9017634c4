export type RefusalCode =
  | 'unknown_cycle'
  | 'unknown_approval'
  | 'ambiguous_approval'
  | 'not_an_approver'
  | 'ambiguous_approver'
  | 'stale_round'
  | 'unknown_round'
  | 'already_signed'
  | 'approval_closed'
  | 'blocked'
  | 'stale_content'
  | 'concession_required'
  | 'concession_not_granted'
  | 'cycle_exists'
  | 'invalid_structure'
  | 'limit_exceeded'
  | 'already_withdrawn'
  | 'forbidden'
  | 'separation_of_duties'
  | 'authentication_required'
  | 'not_a_concession'
  | 'unknown_condition'
  | 'not_covered'
  | 'quantity_exhausted'
  | 'already_used'
  | 'approval_mismatch'
  | 'future_date'
  | 'inactive_approver'
  | 'reason_required'
  | 'not_from_file'
  | 'unknown_hold'
  | 'hold_exists'
  | 'already_lifted';

/**
 * The reason why a command was refused. Refusals are expected, so they are returned and recorded; exceptions
 * are for faults.
 */
export interface Refusal {
  readonly code: RefusalCode;
  readonly message: string;
  readonly blockedBy?: readonly string[];
  readonly loop?: readonly string[];
}

export function refuse(
  code: RefusalCode,
  message: string,
  more?: Omit<Refusal, 'code' | 'message'>,
): Refusal {
  return { code, message, ...more };
}

/** Joins words as `a, b and c`. Words past `max` are replaced by their count. */
export function listed(words: readonly string[], max = 5): string {
  const shown = words.length > max ? [...words.slice(0, max), `${words.length - max} more`] : words;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}
