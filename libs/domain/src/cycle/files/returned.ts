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

/** All that is compared of a cycle that has come back in a file. */
export interface Returned {
  /** When the cycle that it claims to be was started. */
  readonly started: Time;
  readonly approvals: readonly ReturnedApproval[];
}

export interface ReturnedApproval {
  readonly id: string;
  readonly status: Status;
  /** The file's status, if it is none that is known. */
  readonly statusText?: string;
  readonly round: number;
  /** See `contentOf`. */
  readonly content: string;
  /** See `scopesIn`. Stored returns and clients' requests may lack it. */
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

/** A hash of an approval's purpose, own items and limits. It is stored, so what goes into it cannot change. */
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
 * Hashes what else decides how far a signature reaches: the items that its approval inherits, and a concession's
 * restricted items and cited readings. All the nearest wholes count, since a file keeps no order among them.
 */
export function scopesIn<One extends Pick<ApprovalDraft, 'id' | 'items'>>(
  cycle: Outline<One>,
  termsOf: (approval: One) => Terms | undefined,
): (node: ApprovalNode) => string {
  const itemsAt = (node: ApprovalNode): readonly Item[] => approvalAt(cycle.approvals, node).items ?? [];
  // Thousands of parts can share their whole's thousands of items.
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
