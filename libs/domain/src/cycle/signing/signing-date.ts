import { refuse, type Refusal } from '../../refusal.js';
import { startOf, type Time } from '../../time.js';
import type { SignOff } from '../commands.js';
import { approvalLabel, type Approval, type Approver } from '../cycle.js';

/** A sender's clock, or its time zone, may be ahead by this much. */
const MAX_AHEAD_MS = 86_400_000;

/**
 * Checks the date that a sender gives for a sign-off. With no `round`, the date is all that tells a late message from
 * a new decision: one dated before the approval was reopened or amended was made for the earlier round.
 */
export function checkSigningDate(
  approval: Approval,
  signers: readonly Approver[],
  { signedAt, round }: SignOff,
  now: Time,
): Refusal | undefined {
  if (signedAt === undefined) return undefined;
  if (startOf(signedAt) > startOf(now) + MAX_AHEAD_MS)
    return refuse(
      'future_date',
      `the sign-off is dated ${signedAt}, more than a day ahead: check the sender's clock`,
    );
  // A cycle that was reopened under earlier rules has only the start of the turn.
  const began =
    approval.round > 1 &&
    round === undefined &&
    (approval.reopened?.at ?? signers.find(({ turn }) => turn)?.turn?.since);
  const lastMillisecond = startOf(signedAt) + (signedAt.includes('.') ? 0 : 999);
  if (!began || lastMillisecond >= startOf(began)) return undefined;
  return refuse(
    'stale_round',
    `the sign-off is dated ${signedAt}, and round ${approval.round} of ${approvalLabel(approval)} began at ${began}: sign again, or name the round`,
  );
}
