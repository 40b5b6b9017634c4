import {
  isDecided,
  type ApprovalDraft,
  type ApproverDraft,
  type CycleDraft,
  type Decision,
  type Status,
} from '#domain';

const STATUS_OF: Record<Decision, Status> = {
  approve: 'approved',
  approve_with_concession: 'approved_with_concession',
  reject: 'rejected',
};

/** Gives each approver a part of their own, whose status is their decision. `signOffOf` maps those parts to their approvals. */
export function asHierarchy(cycle: CycleDraft): { cycle: CycleDraft; signOffOf: Map<string, string> } {
  const signOffOf = new Map<string, string>();
  const approvals = cycle.approvals.flatMap((approval) => [
    { ...approval, approvers: [] },
    ...(approval.approvers ?? []).map((approver, at): ApprovalDraft => {
      // No real id has a control character.
      const id = `${approval.id}\n${at}`;
      signOffOf.set(id, approval.id);
      const { signature } = approver;
      const stated = {
        status: signature ? STATUS_OF[signature.decision] : 'not_yet_approved',
        statusAt: signature?.signedAt ?? null,
        source: { ref: id },
      } as const;
      return { id, purpose: approval.purpose, items: approval.items, approvers: [approver], stated };
    }),
  ]);
  const parts = [...signOffOf].map(([related, relating]) => ({ type: 'decomposition', relating, related }));
  return { cycle: { ...cycle, approvals, relationships: [...cycle.relationships, ...parts] }, signOffOf };
}

/** The approvers of such a part. In this form a partner may sign by setting its status, and give no date of their own. */
export function approversOfPart({ approvers = [], stated }: ApprovalDraft): ApproverDraft[] {
  const decision = (Object.keys(STATUS_OF) as Decision[]).find((one) => STATUS_OF[one] === stated?.status);
  return approvers.map((approver) => {
    if (approver.signature || !stated || !decision || !isDecided(stated.status)) return approver;
    return { ...approver, signature: { decision, signedAt: stated.statusAt, channel: 'file' } };
  });
}
