import type { Item } from '../item.js';
import { isPlaceholderApproval } from '../shipping/approvals/placeholders.js';
import { NOT_GRANTED } from '../shipping/concessions/grant.js';
import type { Time } from '../time.js';
import { EMPTY_METADATA, type ApprovalMetadata } from './approval-metadata.js';
import { isGranted } from './concession/coverage.js';
import type { Coverage, Evaluation, Terms } from './concession/terms.js';
import type { Approval, ApprovalRef, Approver, Channel, Cycle, FileSource, Party } from './cycle.js';
import { contentHash } from './signing/content-hash.js';
import { blockingReasons, type Reason } from './status/blocking-reasons.js';
import { overrulingApprovals, quorumOf } from './status/roll-up.js';
import type { Decision, Status } from './status/status.js';
import { approvalAt, structureOf, type ApprovalNode } from './structure/structure.js';
import type { ReminderPolicy } from './turns/reminder-policy.js';
import { signabilityAt, signabilityOf } from './turns/signability.js';

export interface ApproverView {
  readonly party: Party;
  readonly role: string | null;
  readonly decision: Decision | null;
  readonly signedAt: Time | null;
  readonly turn: boolean;
  readonly channel?: Channel;
  readonly signedBy?: { readonly id: string; readonly name: string };
  readonly onBehalfOf?: { readonly id: string; readonly name: string };
  readonly relayed?: boolean;
  readonly comment?: string;
  readonly concession?: ApprovalRef;
  readonly contentHash?: string;
}

export interface ConcessionView extends Terms {
  readonly grantedAt: Time | null;
  readonly grantedBy: readonly Party[];
  readonly evaluations: readonly (Evaluation | null)[];
  readonly used: number;
  /** Null in a file's report, since coverage depends on the time and on measurements. */
  readonly coverage: Coverage | null;
}

export interface ApprovalView extends ApprovalMetadata, Partial<ReminderPolicy> {
  readonly id: string;
  readonly kind: Approval['kind'];
  readonly purpose: string | null;
  readonly status: Status;
  readonly effectiveStatus: Status;
  readonly statusAt: Time | null;
  readonly statusFromFile: boolean;
  readonly boilerplate: boolean;
  readonly round: number;
  readonly quorum: number;
  readonly blockedBy: readonly string[];
  readonly overriddenBy: readonly string[];
  readonly items: readonly Item[];
  readonly approvers: readonly ApproverView[];
  readonly source?: FileSource;
  readonly dueAt: Time | null;
  readonly concession?: ConcessionView;
  readonly contentHash: string;
}

/** A cycle as the API and `inspect` show it. */
export interface CycleView extends Omit<Cycle, 'approvals' | 'reviewAt' | 'rules'> {
  /** The cycles whose later statements have taken the place of this one's. Absent if there are none. */
  readonly supersededBy?: readonly string[];
  readonly superseded?: boolean;
  /** Why the statuses in the cycle's file do not count. Absent if they do. */
  readonly fileDoubts?: readonly Reason[];
  readonly approvals: readonly ApprovalView[];
  /** Why the cycle is not approved. */
  readonly reasons: readonly Reason[];
}

export function viewOf(cycle: Cycle): CycleView {
  const signabilities = signabilityOf(cycle);
  const approvals = structureOf(cycle).nodes.map((node) =>
    approvalView(cycle, node, signabilityAt(signabilities, node.index).blockedBy),
  );
  const { reviewAt, rules, ...shown } = cycle;
  return { ...shown, approvals, reasons: blockingReasons(cycle) };
}

function approvalView(cycle: Cycle, node: ApprovalNode, blockedBy: readonly string[]): ApprovalView {
  const approval = approvalAt(cycle.approvals, node);
  const {
    id,
    kind,
    purpose,
    status,
    effectiveStatus,
    statusAt,
    statusFromFile,
    round,
    items,
    source,
    dueAt,
  } = approval;
  const { identifiers, names, descriptions, classifications, reasons, validDate } =
    approval.record ?? EMPTY_METADATA;
  return {
    id,
    kind,
    purpose,
    status,
    effectiveStatus,
    statusAt,
    statusFromFile,
    boilerplate: isPlaceholderApproval(approval),
    round,
    quorum: quorumOf(approval),
    blockedBy,
    overriddenBy: overrulingApprovals(cycle.approvals, node).map((other) => other.id),
    items,
    approvers: approval.approvers.map(approverView),
    source,
    identifiers,
    names,
    descriptions,
    classifications,
    reasons,
    validDate,
    effectivity: approval.record?.effectivity,
    dueAt,
    ...approval.chase,
    concession: concessionView(cycle, approval),
    contentHash: contentHash(cycle, node),
  };
}

function approverView({ party, role, signature, turn }: Approver): ApproverView {
  if (!signature) return { party, role, decision: null, signedAt: null, turn: turn !== null };
  const { by, recordedAt, ...signed } = signature;
  return { party, role, ...signed, signedBy: by, turn: false };
}

function concessionView(cycle: Cycle, approval: Approval): ConcessionView | undefined {
  if (!approval.concession) return undefined;
  const { terms, evaluations, used, coverage } = approval.concession;

  const granted =
    isGranted({ cycle, approval }) &&
    !approval.concession.otherGaps?.some(([, text]) => text.startsWith(NOT_GRANTED));
  const signers = approval.approvers.filter(({ signature }) =>
    signature ? signature.decision !== 'reject' : approval.statusFromFile,
  );
  return {
    ...terms,
    serialRanges: terms.serialRanges ?? [],
    grantedAt: granted ? approval.statusAt : null,
    grantedBy: granted ? signers.map(({ party }) => party) : [],
    evaluations,
    used,
    coverage: cycle.createdAt === null ? null : coverage,
  };
}
