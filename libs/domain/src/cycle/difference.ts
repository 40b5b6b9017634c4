import { hash } from 'node:crypto';
import { describeCondition } from '../concession/conditions.js';
import type { Terms } from '../concession/terms.js';
import { itemKey } from '../item.js';
import type { Time } from '../time.js';
import type { SignOff } from './commands.js';
import { approvalIn, approvalLabel, type Approval, type Cycle } from './cycle.js';
import { decide, type Circumstances } from './decide.js';
import type { ApprovalDraft, CycleDraft } from './draft.js';
import type { Decision, Status } from './status.js';

/** A signature that a returned file has and the cycle has not. `refusal` is what the rules say to it. */
export interface NewSignOff {
  readonly approvalId: string;
  readonly approver: string;
  readonly name: string;
  readonly decision: Decision;
  readonly signedAt: Time | null;
  readonly refusal: { readonly code: string; readonly message: string } | null;
}

export interface Difference {
  readonly cycleId: string;
  /** In an order in which the rules take as many as they can. */
  readonly signOffs: readonly NewSignOff[];
  /** Whatever else differs. None of it is ever taken over. */
  readonly others: readonly string[];
}

/** All that is compared of a cycle that has come back in a file. */
export interface Returned {
  /** When the cycle that it claims to be was started. */
  readonly started: Time;
  readonly approvals: readonly ReturnedApproval[];
}

interface ReturnedApproval {
  readonly id: string;
  readonly status: Status;
  readonly round: number;
  /** A hash of its purpose, items and terms. */
  readonly content: string;
  readonly signatures: readonly (Pick<SignOff, 'decision' | 'signedAt' | 'comment' | 'concession'> & {
    readonly party: string;
    readonly name: string;
  })[];
}

function contentOf(
  { purpose, items = [] }: Pick<ApprovalDraft, 'purpose' | 'items'>,
  terms: Terms | undefined,
): string {
  const limits = terms && [
    terms.effectivity?.from,
    terms.effectivity?.to,
    terms.conditions.map(describeCondition),
    terms.serials,
    terms.lots,
    terms.quantity,
  ];
  return hash('sha256', JSON.stringify([purpose ?? '', [...new Set(items.map(itemKey))].sort(), limits]));
}

export function returnedIn({ origin, approvals }: CycleDraft): Returned {
  const returned = approvals.map((draft): ReturnedApproval => {
    const signatures = (draft.approvers ?? []).flatMap(({ party, signature }) => {
      if (!signature) return [];
      const { decision, signedAt, comment, concession } = signature;
      return [
        {
          party: party.claimedId ?? party.id,
          name: party.name.slice(0, 200).toWellFormed(),
          decision,
          signedAt: signedAt ?? undefined,
          comment: comment?.slice(0, 4000).toWellFormed(),
          concession,
        },
      ];
    });
    return {
      id: draft.id,
      status: draft.stated?.status ?? 'not_yet_approved',
      round: draft.stated?.round ?? 1,
      content: contentOf(draft, draft.concession),
      signatures,
    };
  });
  return { started: origin?.started ?? '', approvals: returned };
}

/** Compares a cycle with what a partner has sent back, and tries the new signatures on it. */
export function differenceOf(
  cycle: Cycle,
  returned: Returned,
  circumstances: Circumstances,
): Difference & { commands: SignOff[] } {
  const others: string[] = [];
  let waiting = returned.approvals.flatMap((draft) => compare(approvalIn(cycle, draft.id), draft, others));
  const tried: { command: SignOff; name: string; refusal: NewSignOff['refusal'] }[] = [];
  let state = cycle;
  for (let progress = true; progress;) {
    const before = waiting.length;
    waiting = waiting.filter((one) => {
      const outcome = decide(state, one.command, circumstances);
      if (!outcome.accepted) return true;
      state = outcome.cycle;
      tried.push({ ...one, refusal: null });
      return false;
    });
    progress = waiting.length < before;
  }
  for (const one of waiting) {
    const outcome = decide(state, one.command, circumstances);
    tried.push({
      ...one,
      refusal: outcome.accepted ? null : { code: outcome.refusal.code, message: outcome.refusal.message },
    });
  }
  for (const draft of returned.approvals) {
    const approval = approvalIn(state, draft.id);
    const stated = draft.status;
    if (approval && stated !== approval.status && stated !== 'not_yet_approved')
      others.push(
        `${approvalLabel(approval)} is ${stated} in the file, and ${approval.status} by the signatures here`,
      );
  }
  const signOffs = tried.map(({ command: { approvalId, parties, decision, signedAt }, name, refusal }) => ({
    approvalId,
    approver: parties[0] ?? '',
    name,
    decision,
    signedAt: signedAt ?? null,
    refusal,
  }));
  return { cycleId: cycle.id, signOffs, others, commands: tried.map(({ command }) => command) };
}

function compare(
  approval: Approval | undefined,
  draft: ReturnedApproval,
  others: string[],
): { command: SignOff; name: string }[] {
  if (!approval) {
    others.push(`the file has an approval '${draft.id}' that the cycle has not`);
    return [];
  }
  const label = approvalLabel(approval);
  if (draft.content !== contentOf(approval, approval.concession?.terms)) {
    others.push(
      `${label} has another purpose, items or terms in the file, so its signatures there are for something else`,
    );
    return [];
  }
  const { round } = draft;
  const signed = draft.signatures.flatMap(({ party, name, ...signature }) => {
    const here =
      round === approval.round
        ? approval.approvers.find((approver) => approver.party.id === party)?.signature
        : null;
    if (here && here.decision !== signature.decision)
      others.push(
        `${name} has decided '${here.decision}' on ${label} here, and '${signature.decision}' in the file`,
      );
    const command: SignOff = {
      type: 'sign-off',
      approvalId: approval.id,
      parties: [party],
      relayed: true,
      ...signature,
      round,
    };
    return here ? [] : [{ command, name }];
  });
  // A rejection is tried first, so that approvals beside it cannot close the approval before it is heard.
  return signed.sort(
    (one, other) => Number(other.command.decision === 'reject') - Number(one.command.decision === 'reject'),
  );
}
