import type { Item } from '../item.js';
import { timeAt, type Time } from '../time.js';
import type { ApprovalMetadata } from './approval-metadata.js';
import { concessionOn, PLAIN_TERMS, type Concession, type Terms } from './concession/terms.js';
import type { Approval, Approver, Cycle, FileSource, Party, Relationship, Signature } from './cycle.js';
import type { Status } from './status/status.js';
import type { ReminderPolicy } from './turns/reminder-policy.js';

export interface ApproverDraft {
  readonly party: Party;
  readonly role?: string | null;
  /** Set only by an import. */
  readonly signature?: Signature | null;
  /** The status of this approver's child approval in hierarchy form, if no sign-off date counts beside it. */
  readonly childStatus?: string;
}

/** A text condition that a file evaluates as false. */
export interface FailedCondition {
  readonly text: string;
  readonly at: Time | null;
  readonly comment: string;
}

/** The bad news that an approval had when Countersign exported it. A file that only repeats it brings none. */
export interface ExportedRefusal {
  readonly approvalId: string;
  readonly status: Status;
  readonly rejectedBy: readonly string[];
}

export interface ApprovalDraft {
  readonly id: string;
  readonly kind?: Approval['kind'];
  readonly purpose?: string | null;
  readonly items?: readonly Item[];
  readonly approvers?: readonly ApproverDraft[];
  readonly quorum?: number | null;
  readonly dueAt?: Time | null;
  readonly chase?: ReminderPolicy;
  readonly record?: ApprovalMetadata;
  readonly concession?: Terms;
  /** The status and round that the file states. Set only by an import. */
  readonly stated?: {
    readonly status: Status;
    readonly statusAt: Time | null;
    readonly round?: number;
    readonly source: FileSource;
    readonly failedConditions?: readonly FailedCondition[];
  };
}

/** The input for a new cycle, from a request or a file. */
export interface CycleDraft {
  readonly id: string;
  readonly title?: string;
  readonly restricted?: boolean;
  readonly separationOfDuties?: boolean;
  readonly reauthenticate?: boolean;
  readonly approvals: readonly ApprovalDraft[];
  readonly relationships: readonly Relationship[];
  /** The id and start time of the original cycle. Set only for a file that Countersign exported. */
  readonly origin?: {
    readonly cycleId: string;
    readonly started: Time;
    readonly refusals?: readonly ExportedRefusal[];
  };
}

export function approverFrom({ party, role, signature }: ApproverDraft): Approver {
  return { party, role: role ?? null, signature: signature ?? null, turn: null };
}

export function approvalFrom(draft: ApprovalDraft, now: Time | null): Approval {
  const { stated } = draft;
  const status = stated?.status ?? 'not_yet_approved';
  return {
    id: draft.id,
    kind: draft.kind ?? 'approval',
    purpose: draft.purpose ?? null,
    items: draft.items ?? [],
    approvers: (draft.approvers ?? []).map(approverFrom),
    quorum: draft.quorum ?? null,
    dueAt: draft.dueAt ?? null,
    ...(draft.chase && { chase: draft.chase }),
    ...(draft.record && { record: draft.record }),
    ...(draft.kind === 'concession' && { concession: concessionFrom(draft, now) }),
    ...(stated && { source: stated.source }),
    round: stated?.round ?? 1,
    status,
    effectiveStatus: status,
    statusAt: stated ? stated.statusAt : now,
    statusFromFile: stated !== undefined,
  };
}

function concessionFrom(
  { concession: terms = PLAIN_TERMS, stated }: ApprovalDraft,
  now: Time | null,
): Concession {
  const evaluations = terms.conditions.map((condition) => {
    const failed = stated?.failedConditions?.find(
      ({ text }) => 'text' in condition && condition.text === text,
    );
    return failed
      ? { result: false, at: failed.at ?? now ?? timeAt(0), inputs: [], comment: failed.comment }
      : null;
  });
  return { ...concessionOn(terms), evaluations };
}

/** Builds a cycle from a draft, with no derived state. Call `recomputeDerivedState` on the result. */
export function cycleFrom(
  draft: CycleDraft,
  origin: Pick<Cycle, 'requester' | 'importId' | 'createdAt'>,
): Cycle {
  return {
    id: draft.id,
    version: 1,
    title: draft.title ?? draft.id,
    restricted: draft.restricted ?? false,
    separationOfDuties: draft.separationOfDuties ?? false,
    reauthenticate: draft.reauthenticate ?? false,
    ...origin,
    status: 'not_yet_approved',
    stalled: false,
    approvals: draft.approvals.map((approval) => approvalFrom(approval, origin.createdAt)),
    relationships: draft.relationships,
  };
}
