import type { Concession } from './concession/terms.js';
import type { Item } from '../item.js';
import type { Time } from '../time.js';
import type { ReminderPolicy } from './turns/reminder-policy.js';
import type { ApprovalMetadata } from './approval-metadata.js';
import type { Decision, Status } from './status/status.js';

export interface Party {
  readonly id: string;
  readonly name: string;
  readonly organization: string | null;
  /** True for a dummy approver that a CAD exporter wrote. */
  readonly placeholder?: boolean;
  /**
   * The id that, according to the file, this party had when Countersign exported it. It is never resolved to
   * a user.
   */
  readonly claimedId?: string;
}

export interface ApprovalRef {
  readonly cycleId: string;
  readonly approvalId: string;
}

export const CHANNELS = ['http', 'kafka', 'file', 'system'] as const;
export type Channel = (typeof CHANNELS)[number];

export interface Signature {
  readonly decision: Decision;
  /** Null if a file gave an impossible date. */
  readonly signedAt: Time | null;
  /** When the signature arrived, if its sender gave `signedAt`. */
  readonly recordedAt?: Time;
  /** `file` means that an imported file states the signature: it was not made in Countersign. */
  readonly channel: Channel;
  /** The user or the system that submitted the signature. */
  readonly by?: { readonly id: string; readonly name: string };
  /** The user who delegated to `by`. */
  readonly onBehalfOf?: { readonly id: string; readonly name: string };
  /** True if `by` submitted someone else's decision. */
  readonly relayed?: boolean;
  readonly comment?: string;
  readonly concession?: ApprovalRef;
  /** The content hash of the approval when it was signed. */
  readonly contentHash?: string;
}

/**
 * An unbroken period in which an approver is asked to sign. `version` is the cycle's version at its start,
 * which tells one turn from the next.
 */
export interface Turn {
  readonly since: Time;
  readonly version: number;
}

export interface Approver {
  readonly party: Party;
  readonly role: string | null;
  readonly signature: Signature | null;
  readonly turn: Turn | null;
}

/** Where in a file an approval came from. */
export interface FileSource {
  readonly ref: string;
  readonly line?: number;
  /** The file's own status text, if it matches no known status. */
  readonly statusText?: string;
}

/** Someone's "no" to an approval. */
export interface Rejection {
  /** Null if a file rejects the approval and does not say which of its approvers did. */
  readonly party: Party | null;
  readonly round: number;
  readonly signedAt: Time | null;
  /** When it arrived, unless it came in the file that the cycle was imported from. */
  readonly recordedAt?: Time;
  readonly comment?: string;
  /** Set if the requester has since removed or replaced the rejecter. Others' signatures then do not settle the rejection. */
  readonly isBypassed?: true;
}

export interface Approval {
  readonly id: string;
  readonly kind: 'approval' | 'concession';
  readonly purpose: string | null;
  readonly items: readonly Item[];
  readonly approvers: readonly Approver[];
  /** The number of approvers who must approve. Null means all of them, including any that are added later. */
  readonly quorum: number | null;
  readonly dueAt: Time | null;
  readonly chase?: ReminderPolicy;
  readonly record?: ApprovalMetadata;
  /** Present if, and only if, `kind` is `concession`. */
  readonly concession?: Concession;
  readonly source?: FileSource;
  readonly round: number;
  readonly status: Status;
  readonly effectiveStatus: Status;
  readonly statusAt: Time | null;
  /** True while `status` is the one from the imported file: no command has touched this approval or a descendant. */
  readonly statusFromFile: boolean;
  /** When the current round began, and whether anyone had decided in an earlier one. Absent in round 1. */
  readonly reopened?: { readonly at: Time; readonly wasDecided: boolean };
  /** Rejections that the signatures and the status no longer show, kept until the approval is positive. */
  readonly earlierRejections?: readonly Rejection[];
  /** The names of the approvers that it began with, if they have changed. Another statement of the approval is known by them. */
  readonly firstApprovers?: readonly string[];
  /** Set if approvers were added after a rejection. They cannot outvote it in this round. */
  readonly rejectionStands?: true;
  /** Set if a requester's change, not a signature, made a file's approval positive. */
  readonly needsAcceptance?: true;
}

/**
 * A link between two approvals. `decomposition`, `sequence` and `precedence` affect the rules; other types
 * are only stored.
 */
export interface Relationship {
  readonly type: string;
  readonly relating: string;
  readonly related: string;
}

/**
 * Normalizes the three relationship types that affect the rules to lower case. Any other name is returned
 * unchanged.
 */
export function relationshipType(name: string): string {
  const plain = name.trim().toLowerCase();
  return ['decomposition', 'sequence', 'precedence'].includes(plain) ? plain : name;
}

export interface Cycle {
  readonly id: string;
  /** Goes up by one with each command that is accepted. */
  readonly version: number;
  readonly title: string;
  /** The user who started or imported the cycle. */
  readonly requester: string | null;
  readonly restricted: boolean;
  readonly separationOfDuties: boolean;
  /** True if each signer must authenticate again to sign. */
  readonly reauthenticate: boolean;
  readonly importId: string | null;
  readonly createdAt: Time | null;
  readonly status: Status;
  readonly stalled: boolean;
  /** When the cycle's concessions must next be re-evaluated. */
  readonly reviewAt?: Time;
  /** The edition of the rules that the cycle was created under. Absent for the first. */
  readonly rules?: 2;
  /** Set if the user who imported the cycle had the role `quality`. */
  readonly importedByQuality?: true;
  /** Who vouched for what the cycle's file states. */
  readonly accepted?: {
    readonly by: { readonly id: string; readonly name: string };
    readonly at: Time;
    readonly reason: string;
  };
  readonly approvals: readonly Approval[];
  readonly relationships: readonly Relationship[];
}

/** Looks up another cycle by id, such as the cycle of a concession that a sign-off cites. */
export type FindCycle = (id: string) => Cycle | undefined;

export function approvalIn(cycle: Cycle, id: string): Approval | undefined {
  return cycle.approvals.find((approval) => approval.id === id);
}

export function withApproval(cycle: Cycle, id: string, change: (approval: Approval) => Approval): Cycle {
  return {
    ...cycle,
    approvals: cycle.approvals.map((approval) => (approval.id === id ? change(approval) : approval)),
  };
}

/** The items of a cycle's approvals, and the items that its concessions restrict or once named. */
export function itemsNamedIn({ approvals }: Cycle): Item[] {
  return approvals.flatMap(({ items, concession }) => [
    ...items,
    ...(concession?.terms.restrictedItems ?? []),
    ...(concession?.formerItems ?? []),
  ]);
}

/** The name of an approval in messages: its purpose, or else its reference in the file, or else its id. */
export function approvalLabel(approval: Approval): string {
  return approval.purpose?.trim()
    ? `'${approval.purpose.slice(0, 80).toWellFormed()}'`
    : (approval.source?.ref ?? `'${approval.id}'`);
}
