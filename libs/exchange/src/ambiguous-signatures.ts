import { listed, type ApprovalDraft, type ApproverDraft, type CycleDraft } from '#domain';
import type { Warn } from '#part21';

/** A class may come with its library's prefix. */
const IN_PROGRESS =
  /^(?:[^\s,]*[:#/])?(?:(?:in|under)[ _-]?(?:review|work|progress|approval)|(?:pending|awaiting)(?:[ _-](?:approval|review))?|open|submitted)$/i;

/**
 * A file gives a sign-off a date, and no decision. Beside a status that is not known, and does not say that the
 * review is still under way, the date may be that of a refusal, so it must never add up to an approval.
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
