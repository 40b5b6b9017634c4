import { listed, type ApprovalDraft, type ApproverDraft, type CycleDraft } from '#domain';
import type { Warn } from '#part21';

/** Status texts that mean the review is still in progress. A class name may have its library as a prefix. */
const IN_PROGRESS =
  /^(?:[^\s,]*[:#/])?(?:(?:in|under)[ _-]?(?:review|work|progress|approval)|(?:pending|awaiting)(?:[ _-](?:approval|review))?|open|submitted)$/i;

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

function isAmbiguous({ stated, approvers = [] }: ApprovalDraft): boolean {
  const statusText = stated?.source.statusText?.trim();
  return !!statusText && !IN_PROGRESS.test(statusText) && approvers.some(mayApprove);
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
