import type { ItemRef } from '../item.js';
import type { Time } from '../time.js';
import type { ConcessionCommand, Review } from './concession/commands.js';
import type { CoverageGap } from './concession/terms.js';
import type { ApprovalRef, Channel, Party, Relationship } from './cycle.js';
import type { ApprovalDraft, ApproverDraft, CycleDraft } from './draft.js';
import type { Decision } from './status/status.js';

/** The sender of a command, and the channel that it came through. Only the gateway and ingestion can act for a user. */
export interface Actor {
  readonly channel: Channel;
  /** A user's id, or the `source` of another system's message. */
  readonly id: string;
  readonly name: string;
  readonly isUser: boolean;
  readonly isAdmin?: boolean;
  /** True if the user has the role `quality`, as every admin does. */
  readonly isQuality?: boolean;
  /** True if the user gave their password with this request, or has just signed in at their identity provider. */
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
  /** The parties that the signer may be signing for. Exactly one of them must be an approver who has not yet signed. */
  readonly parties: readonly string[];
  /** The entries of `parties` that the signer holds only by delegation, each with the user who delegated. */
  readonly delegated?: readonly {
    readonly party: string;
    readonly from: { readonly id: string; readonly name: string };
  }[];
  /** True if the actor submits someone else's decision. */
  readonly relayed?: boolean;
  readonly decision: Decision;
  readonly signedAt?: Time;
  readonly comment?: string;
  readonly round?: number;
  readonly concession?: ApprovalRef;
  /** What the sender says that the approval is for, besides naming it by its ids. */
  readonly expected?: { readonly item?: ItemRef; readonly purpose?: string };
  /** The content hash of the approval as it was shown to the signer. */
  readonly contentHash?: string;
  /**
   * Set by `decide` if the approval inherits items from several approvals, such as two parents. Older history
   * entries lack it; replay then puts only the first parent's items in the content hash.
   */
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
  readonly reason?: string;
}

/** Replaces an approver who has not signed with another party. */
export interface Reassign extends Omit<RemoveApprover, 'type'> {
  readonly type: 'reassign';
  readonly to: Party;
}

/** Gives up the whole request, by withdrawing every approval. */
export interface Cancel {
  readonly type: 'cancel';
  readonly reason: string;
}

/** Vouches for the statuses in the file that the cycle came from. */
export interface Accept {
  readonly type: 'accept';
  readonly reason: string;
}

/** What `decide` adds to each command that it accepts, for `evolve` to apply. */
interface Decided {
  /** The edition of the rules that decided the command. Entries of the first edition lack it. */
  readonly rules?: 2;
  /**
   * New values for `Concession.otherGaps`. They depend on other cycles, which a replay does not have.
   */
  readonly otherGaps?: readonly { readonly approvalId: string; readonly gaps: readonly CoverageGap[] }[];
}

export type Command = Decided &
  (
    | CreateCycle
    | SignOff
    | ChangeApproval
    | Extend
    | RemoveApprover
    | Reassign
    | Cancel
    | Accept
    | ConcessionCommand
    | Review
  );

/** True for an admin too, whose older history entries have only `isAdmin`. */
export function actsAsQuality({
  isUser,
  isAdmin,
  isQuality,
}: Pick<Actor, 'isUser' | 'isAdmin' | 'isQuality'>): boolean {
  return isUser && (isQuality === true || isAdmin === true);
}
