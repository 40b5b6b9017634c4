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
  /** An exporter's boilerplate, not a real approver. */
  readonly placeholder?: boolean;
  /** The id under which Countersign exported it, by the file's word. It reaches no user. */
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
  /** `file` marks what a file's sender says; it was not made here. */
  readonly channel: Channel;
  /** The user or the system that submitted it. */
  readonly by?: { readonly id: string; readonly name: string };
  /** The user who delegated to `by`. */
  readonly onBehalfOf?: { readonly id: string; readonly name: string };
  /** `by` only passed it on. */
  readonly relayed?: boolean;
  readonly comment?: string;
  readonly concession?: ApprovalRef;
  /** The hash of what was signed. */
  readonly contentHash?: string;
}

/** One unbroken spell of being asked. `version` is the cycle's when it began, which tells spells apart. */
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
  /** The status as the file words it, if that is none of ours. */
  readonly statusText?: string;
}

export interface Approval {
  readonly id: string;
  readonly kind: 'approval' | 'concession';
  readonly purpose: string | null;
  readonly items: readonly Item[];
  readonly approvers: readonly Approver[];
  /** Null asks for all of its approvers, however many there come to be. */
  readonly quorum: number | null;
  readonly dueAt: Time | null;
  readonly chase?: ReminderPolicy;
  readonly record?: ApprovalMetadata;
  /** There if, and only if, `kind` is `concession`. */
  readonly concession?: Concession;
  readonly source?: FileSource;
  readonly round: number;
  readonly status: Status;
  readonly effectiveStatus: Status;
  readonly statusAt: Time | null;
  /** The status is the one in the file: no command has touched this approval or one beneath it. */
  readonly statusFromFile: boolean;
}

/** `decomposition`, `sequence` and `precedence` decide. Any other type is only kept. */
export interface Relationship {
  readonly type: string;
  readonly relating: string;
  readonly related: string;
}

/** The three names that decide match in any letter case. Any other is kept as it is. */
export function relationshipType(name: string): string {
  const plain = name.trim().toLowerCase();
  return ['decomposition', 'sequence', 'precedence'].includes(plain) ? plain : name;
}

export interface Cycle {
  readonly id: string;
  /** Goes up by one with each command that is accepted. */
  readonly version: number;
  readonly title: string;
  /** The user who started or imported it. */
  readonly requester: string | null;
  readonly restricted: boolean;
  readonly separationOfDuties: boolean;
  /** Each signer must prove again who they are. */
  readonly reauthenticate: boolean;
  readonly importId: string | null;
  readonly createdAt: Time | null;
  readonly status: Status;
  readonly stalled: boolean;
  /** When one of its concessions next needs looking at. */
  readonly reviewAt?: Time;
  readonly approvals: readonly Approval[];
  readonly relationships: readonly Relationship[];
}

/** Finds any other cycle, such as that of a concession which a sign-off names. */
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

/** Those that its approvals name, and those that its concessions restrict. */
export function itemsNamedIn({ approvals }: Cycle): Item[] {
  return approvals.flatMap(({ items, concession }) => [
    ...items,
    ...(concession?.terms.restrictedItems ?? []),
  ]);
}

/** How a message names an approval. */
export function approvalLabel(approval: Approval): string {
  return approval.purpose?.trim()
    ? `'${approval.purpose.slice(0, 80).toWellFormed()}'`
    : (approval.source?.ref ?? `'${approval.id}'`);
}
