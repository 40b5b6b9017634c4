import type { ConcessionCommand, Review } from './concession/commands.js';
import type { Time } from '../time.js';
import type { ApprovalRef, Channel, Party, Relationship } from './cycle.js';
import type { ApprovalDraft, ApproverDraft, CycleDraft } from './draft.js';
import type { Decision } from './status/status.js';

/** Who asks, and how the request came. Only the gateway and ingestion can speak for a user. */
export interface Actor {
  readonly channel: Channel;
  /** A user's id, or the `source` of another system's message. */
  readonly id: string;
  readonly name: string;
  readonly isUser: boolean;
  readonly isAdmin?: boolean;
  /** They gave their password with this request, or signed in at their provider moments ago. */
  readonly justAuthenticated?: boolean;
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
  /** Those of the parties that are the signer's only by delegation, each with the user who delegated. */
  readonly delegated?: readonly {
    readonly party: string;
    readonly from: { readonly id: string; readonly name: string };
  }[];
  /** The actor passes on someone else's decision. */
  readonly relayed?: boolean;
  readonly decision: Decision;
  readonly signedAt?: Time;
  readonly comment?: string;
  readonly round?: number;
  readonly concession?: ApprovalRef;
  /** The hash of what the signer was shown. */
  readonly contentHash?: string;
  /** `decide` found the approval under several wholes. A history that lacks this has the first one's items in the hash. */
  readonly underSeveral?: true;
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

/** Puts another in the place of an approver who has not signed. */
export interface Reassign extends Omit<RemoveApprover, 'type'> {
  readonly type: 'reassign';
  readonly to: Party;
  readonly reason?: string;
}

export type Command =
  CreateCycle | SignOff | ChangeApproval | Extend | RemoveApprover | Reassign | ConcessionCommand | Review;
