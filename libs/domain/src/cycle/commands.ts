import type { Time } from '../time.js';
import type { ApprovalRef, Channel, Relationship } from './cycle.js';
import type { ApprovalDraft, ApproverDraft, CycleDraft } from './draft.js';
import type { Decision } from './status.js';

/** Who asks, and how the request came. Only the gateway and ingestion can speak for a user. */
export interface Actor {
  readonly channel: Channel;
  /** A user's id, or the `source` of another system's message. */
  readonly id: string;
  readonly name: string;
  readonly isUser: boolean;
  readonly isAdmin?: boolean;
}

export interface CreateCycle {
  readonly type: 'create';
  readonly cycle: CycleDraft;
  readonly importId?: string;
}

export interface SignOff {
  readonly type: 'sign-off';
  readonly approvalId: string;
  /** The parties that the signer may mean. Exactly one must be left to sign. */
  readonly parties: readonly string[];
  readonly decision: Decision;
  readonly signedAt?: Time;
  readonly comment?: string;
  readonly round?: number;
  readonly concession?: ApprovalRef;
  /** The hash of what the signer was shown. */
  readonly contentHash?: string;
}

export interface ChangeApproval {
  readonly type: 'withdraw' | 'reopen' | 'recompute';
  readonly approvalId: string;
  readonly reason?: string;
}

export interface Extend {
  readonly type: 'extend';
  readonly approvals: readonly ApprovalDraft[];
  readonly approvers: readonly (ApproverDraft & { readonly approvalId: string })[];
  readonly relationships: readonly Relationship[];
}

export interface RemoveApprover {
  readonly type: 'remove-approver';
  readonly approvalId: string;
  readonly partyId: string;
}

export type Command = CreateCycle | SignOff | ChangeApproval | Extend | RemoveApprover;
