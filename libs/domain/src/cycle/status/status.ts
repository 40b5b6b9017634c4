export const STATUSES = [
  'not_yet_approved',
  'approved',
  'approved_with_concession',
  'rejected',
  'withdrawn',
] as const;
export type Status = (typeof STATUSES)[number];

export const DECISIONS = ['approve', 'approve_with_concession', 'reject'] as const;
export type Decision = (typeof DECISIONS)[number];

export function isPositive(status: Status): boolean {
  return status === 'approved' || status === 'approved_with_concession';
}

export function isDecided(status: Status): boolean {
  return isPositive(status) || status === 'rejected';
}

/**
 * Combines statuses into one. Any rejection gives `rejected`; a positive result needs at least one status,
 * and all of them positive.
 */
export function combine(statuses: readonly Status[]): Status {
  let combined: Status = statuses.length === 0 ? 'not_yet_approved' : 'approved';
  for (const status of statuses) {
    if (status === 'rejected') return status;
    if (!isPositive(status)) combined = 'not_yet_approved';
    else if (combined === 'approved') combined = status;
  }
  return combined;
}

/**
 * Combines the effective statuses of top-level approvals. Withdrawn approvals are left out, unless all are
 * withdrawn.
 */
export function combineTopLevel(approvals: readonly { status: Status; effectiveStatus: Status }[]): Status {
  const remaining = approvals.filter(({ status }) => status !== 'withdrawn');
  if (remaining.length === 0 && approvals.length > 0) return 'withdrawn';
  return combine(remaining.map(({ effectiveStatus }) => effectiveStatus));
}

/** Parses a status name from a file, in any letter case, with spaces or underscores. */
export function statusNamed(text: string): Status | undefined {
  const name = text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '_');
  return name === 'disapproved' ? 'rejected' : STATUSES.find((status) => status === name);
}
