import { isDoubtfulStatus, listed, type ApprovalDraft, type ApproverDraft, type CycleDraft } from '#domain';
import type { Warn } from '#part21';

/**
 * Drops the approving signatures of each approval whose status is unknown and does not mean "in progress". A file
 * gives a sign-off a date but no decision, so the date could be that of a rejection.
 */
export function dropAmbiguousSignatures(cycle: CycleDraft, warn: Warn): CycleDraft {
  if (!cycle.approvals.some(isAmbiguous)) return cycle;
  return {
    ...cycle,
    approvals: cycle.approvals.map((one) => (isAmbiguous(one) ? withoutApprovingSignatures(one, warn) : one)),
  };
}

/** True if an approval is rejected, or has an unknown status that does not mean "in progress". */
export function mayBeRefusal({ stated }: ApprovalDraft): boolean {
  return stated?.status === 'rejected' || isDoubtfulStatus(stated?.source.statusText);
}

function isAmbiguous({ stated, approvers = [] }: ApprovalDraft): boolean {
  return isDoubtfulStatus(stated?.source.statusText) && approvers.some(mayApprove);
}

function mayApprove({ signature }: ApproverDraft): boolean {
  return !!signature && signature.decision !== 'reject';
}

function withoutApprovingSignatures(approval: ApprovalDraft, warn: Warn): ApprovalDraft {
  const { approvers = [], stated } = approval;
  const { ref, line, statusText } = stated?.source ?? {};
  const signers = approvers
    .filter(mayApprove)
    .map(({ party, signature }) => `${party.name} (${signature?.signedAt ?? 'no valid date'})`);
  warn({
    code: 'signature_left_out',
    message: `${ref} has the status '${statusText}', which may be a refusal, so the sign-off of ${listed(signers)} is not taken for an approval`,
    ref,
    line,
  });
  return {
    ...approval,
    approvers: approvers.map((one) => (mayApprove(one) ? { ...one, signature: null } : one)),
  };
}

/**
 * Drops the signatures of a rejected approval on which several approvers have a date. The file does not say which of
 * them rejected it, and a guess would be recorded in that person's name.
 */
export function withoutGuessedRejections(approval: ApprovalDraft): ApprovalDraft {
  const { approvers = [], stated } = approval;
  if (stated?.status !== 'rejected' || approvers.filter(({ signature }) => signature).length < 2)
    return approval;
  return { ...approval, approvers: approvers.map((one) => ({ ...one, signature: null })) };
}
