import { hash } from 'node:crypto';
import { itemKey, type Item } from '../../item.js';
import { propertyId } from '../../property/property.js';
import { classKey } from '../../reference/reference-data.js';
import type { Time } from '../../time.js';
import { EMPTY_METADATA, type ApprovalMetadata } from '../approval-metadata.js';
import type { SignOff } from '../commands.js';
import { describeCondition } from '../concession/conditions.js';
import type { Terms } from '../concession/terms.js';
import type { ApprovalDraft, CycleDraft, ExportedRefusal } from '../draft.js';
import type { Status } from '../status/status.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode, type Outline } from '../structure/structure.js';
import { isDoubtfulStatus } from './doubtful-status.js';

/** The data of a returned file's cycle that is compared with the stored cycle. */
export interface Returned {
  /** The start time of the original cycle, according to the file. */
  readonly started: Time;
  readonly approvals: readonly ReturnedApproval[];
}

export interface ReturnedApproval {
  readonly id: string;
  readonly status: Status;
  /** The file's own status text, if it matches no known status. */
  readonly statusText?: string;
  readonly round: number;
  /** See `contentOf`. */
  readonly content: string;
  /** See `scopesIn`. Absent from older stored returns, and optional in requests. */
  readonly scope?: string;
  /** See `attachmentsOf`. Like the other optional fields, it is absent from older stored returns. */
  readonly attachments?: readonly string[];
  readonly signatures: readonly (Pick<SignOff, 'decision' | 'signedAt' | 'comment' | 'concession'> & {
    readonly party: string;
    readonly name: string;
    /** True if the file gives no sign-off date, and only the status of a child approval says so. */
    readonly statusOnly?: boolean;
  })[];
  /** The approvers whose child approval is withdrawn, or has a status that may be a refusal. */
  readonly retractions?: readonly {
    readonly party: string;
    readonly name: string;
    readonly status: string;
  }[];
  /** The conditions that the file evaluates as false. */
  readonly failedConditions?: readonly string[];
  readonly exportedRefusal?: Omit<ExportedRefusal, 'approvalId'>;
  /** Its own items in the file. Present only if the file may have bad news about them. */
  readonly items?: readonly Item[];
}

export function returnedIn(cycle: CycleDraft): Returned {
  const scopeOf = scopesIn(cycle, ({ concession }) => concession);
  const refusals = new Map(
    cycle.origin?.refusals?.map(({ approvalId, ...refusal }) => [approvalId, refusal]),
  );
  const approvals = structureOf(cycle).nodes.map((node): ReturnedApproval => {
    const draft = approvalAt(cycle.approvals, node);
    return {
      id: draft.id,
      status: draft.stated?.status ?? 'not_yet_approved',
      statusText: draft.stated?.source.statusText?.slice(0, 200).toWellFormed(),
      round: draft.stated?.round ?? 1,
      content: contentOf(draft, draft.concession),
      scope: scopeOf(node),
      attachments: attachmentsOf(draft.record, draft.concession),
      signatures: signaturesOn(draft),
      exportedRefusal: refusals.get(draft.id),
      ...badNewsIn(draft),
    };
  });
  return { started: cycle.origin?.started ?? '', approvals };
}

function signaturesOn({ approvers = [] }: ApprovalDraft): ReturnedApproval['signatures'] {
  return approvers.flatMap(({ party, signature, childStatus }) => {
    if (!signature) return [];
    const { decision, signedAt, comment, concession } = signature;
    return {
      party: party.claimedId ?? party.id,
      name: party.name.slice(0, 200).toWellFormed(),
      decision,
      signedAt: signedAt ?? undefined,
      comment: comment?.slice(0, 4000).toWellFormed(),
      concession,
      ...(childStatus !== undefined && { statusOnly: true }),
    };
  });
}

function badNewsIn(
  draft: ApprovalDraft,
): Pick<ReturnedApproval, 'retractions' | 'failedConditions' | 'items'> {
  const { approvers = [], stated, items } = draft;
  const shortened = (text: string): string => text.slice(0, 200).toWellFormed();
  const retractions = approvers.flatMap(({ party, signature, childStatus: status }) =>
    !signature && isDoubtfulStatus(status)
      ? [{ party: party.claimedId ?? party.id, name: shortened(party.name), status: shortened(status ?? '') }]
      : [],
  );
  const failedConditions = (stated?.failedConditions ?? []).map(({ text }) => shortened(text));
  const hasBadNews =
    retractions.length + failedConditions.length > 0 ||
    stated?.status === 'rejected' ||
    stated?.status === 'withdrawn' ||
    isDoubtfulStatus(stated?.source.statusText) ||
    approvers.some(({ signature }) => signature?.decision === 'reject');
  return hasBadNews ? { retractions, failedConditions, items } : {};
}

/**
 * Hashes each class, document and text that is attached to an approval. A signature beside one that the stored
 * approval lacks was given on other terms.
 */
export function attachmentsOf(record: ApprovalMetadata = EMPTY_METADATA, terms?: Terms): string[] {
  const justifications = [...record.reasons, ...(terms?.justifications ?? [])];
  const documents = [
    ...(terms?.documents ?? []),
    ...justifications.flatMap(({ evidence }) =>
      evidence.flatMap((one) => (one.kind === 'document' ? [{ ...one.document, role: null }] : [])),
    ),
  ];
  const attachments = [
    ...[...record.classifications, ...(terms ? [terms.class] : [])].map((id) => ['class', classKey(id)]),
    ...documents.map(({ id, version, role }) => ['document', id, version, role]),
    ...[...record.descriptions, ...justifications].map(({ text }) => ['text', text]),
    ...(record.validDate === null ? [] : [['validDate', record.validDate]]),
  ];
  return [...new Set(attachments.map((one) => digest(one).slice(0, 16)))];
}

/**
 * Hashes an approval's purpose, own items and limits. The hash is stored, so it must not change for an approval that
 * has no serial range and no period of its own.
 */
export function contentOf(
  { purpose, items = [], record }: Pick<ApprovalDraft, 'purpose' | 'items' | 'record'>,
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
  const ranges = (terms?.serialRanges ?? []).map(({ from, to }) => ['serials', from, to]);
  const period = record?.effectivity ? [['period', record.effectivity.from, record.effectivity.to]] : [];
  return digest([purpose ?? '', keysOf(items), limits, ...ranges, ...period]);
}

/**
 * Returns a function that hashes the rest of a signature's scope: the items that its approval inherits, and a
 * concession's restricted items and cited measurements. Every nearest ancestor with items counts, since a
 * file keeps no order among parents.
 */
export function scopesIn<One extends Pick<ApprovalDraft, 'id' | 'items'>>(
  cycle: Outline<One>,
  termsOf: (approval: One) => Terms | undefined,
): (node: ApprovalNode) => string {
  const itemsAt = (node: ApprovalNode): readonly Item[] => approvalAt(cycle.approvals, node).items ?? [];
  // Cached, because thousands of children can inherit the same thousands of items from one parent.
  const digests = new Map<string, string>();
  return (node) => {
    const upwards = reachable([node], (one) =>
      itemsAt(one).length > 0 ? [] : [...one.parents, ...one.overrules],
    );
    const withItems = [...upwards].filter((one) => itemsAt(one).length > 0);
    const key = withItems.map(({ index }) => index).join();
    const items = digests.get(key) ?? digest(keysOf(withItems.flatMap(itemsAt)));
    digests.set(key, items);
    const terms = termsOf(approvalAt(cycle.approvals, node));
    return digest([items, keysOf(terms?.restrictedItems ?? []), readingsIn(terms)]);
  };
}

function readingsIn(terms: Terms | undefined): string[] {
  return (terms?.justifications ?? [])
    .flatMap(({ evidence }) => evidence.filter((one) => one.kind === 'value'))
    .map(({ subject, property, value, unit }) => `${propertyId(subject, property)} ${value} ${unit ?? ''}`)
    .sort();
}

function keysOf(items: readonly Item[]): string[] {
  return [...new Set(items.map(itemKey))].sort();
}

function digest(value: unknown): string {
  return hash('sha256', JSON.stringify(value));
}
