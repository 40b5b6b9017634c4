import { hash } from 'node:crypto';
import { describeCondition } from '../concession/conditions.js';
import type { Terms } from '../concession/terms.js';
import { itemKey, type Item } from '../../item.js';
import { propertyId } from '../../property/property.js';
import type { Time } from '../../time.js';
import type { SignOff } from '../commands.js';
import type { ApprovalDraft, CycleDraft } from '../draft.js';
import { reachable } from '../structure/graph.js';
import type { Status } from '../status/status.js';
import { approvalAt, structureOf, type ApprovalNode, type Outline } from '../structure/structure.js';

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
  readonly signatures: readonly (Pick<SignOff, 'decision' | 'signedAt' | 'comment' | 'concession'> & {
    readonly party: string;
    readonly name: string;
  })[];
}

export function returnedIn(cycle: CycleDraft): Returned {
  const scopeOf = scopesIn(cycle, ({ concession }) => concession);
  const approvals = structureOf(cycle).nodes.map((node): ReturnedApproval => {
    const draft = approvalAt(cycle.approvals, node);
    return {
      id: draft.id,
      status: draft.stated?.status ?? 'not_yet_approved',
      statusText: draft.stated?.source.statusText?.slice(0, 200).toWellFormed(),
      round: draft.stated?.round ?? 1,
      content: contentOf(draft, draft.concession),
      scope: scopeOf(node),
      signatures: signaturesOn(draft),
    };
  });
  return { started: cycle.origin?.started ?? '', approvals };
}

function signaturesOn({ approvers = [] }: ApprovalDraft): ReturnedApproval['signatures'] {
  return approvers.flatMap(({ party, signature }) => {
    if (!signature) return [];
    const { decision, signedAt, comment, concession } = signature;
    return {
      party: party.claimedId ?? party.id,
      name: party.name.slice(0, 200).toWellFormed(),
      decision,
      signedAt: signedAt ?? undefined,
      comment: comment?.slice(0, 4000).toWellFormed(),
      concession,
    };
  });
}

/** Hashes an approval's purpose, own items and concession limits. The hash is stored, so its inputs must not change. */
export function contentOf(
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
  return digest([purpose ?? '', keysOf(items), limits]);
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
