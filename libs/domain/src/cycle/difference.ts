import { hash } from 'node:crypto';
import { describeCondition } from '../concession/conditions.js';
import type { Terms } from '../concession/terms.js';
import { itemKey, type Item } from '../item.js';
import type { Time } from '../time.js';
import type { SignOff } from './commands.js';
import { approvalIn, approvalLabel, type Approval, type Cycle } from './cycle.js';
import { decide, type Circumstances } from './decide.js';
import type { ApprovalDraft, CycleDraft } from './draft.js';
import { reachable } from './graph.js';
import type { Decision, Status } from './status.js';
import { approvalAt, structureOf, type Node, type Outline } from './structure.js';

/** A signature that a returned file has and the cycle has not. `refusal` is what the rules say to it. */
export interface NewSignOff {
  readonly approvalId: string;
  readonly approver: string;
  readonly name: string;
  readonly decision: Decision;
  readonly signedAt: Time | null;
  readonly refusal: { readonly code: string; readonly message: string } | null;
}

export interface Difference {
  readonly cycleId: string;
  /** In an order in which the rules take as many as they can. */
  readonly signOffs: readonly NewSignOff[];
  /** Whatever else differs. None of it is ever taken over. */
  readonly others: readonly string[];
}

/** All that is compared of a cycle that has come back in a file. */
export interface Returned {
  /** When the cycle that it claims to be was started. */
  readonly started: Time;
  readonly approvals: readonly ReturnedApproval[];
}

interface ReturnedApproval {
  readonly id: string;
  readonly status: Status;
  readonly round: number;
  /** A hash of its purpose, items and terms. */
  readonly content: string;
  /** A hash of the items that its approvers were asked about, which may be its whole's. */
  readonly inQuestion?: string;
  readonly signatures: readonly (Pick<SignOff, 'decision' | 'signedAt' | 'comment' | 'concession'> & {
    readonly party: string;
    readonly name: string;
  })[];
}

function contentOf(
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
  return hash('sha256', JSON.stringify([purpose ?? '', keysOf(items), limits]));
}

function keysOf(items: readonly Item[]): string[] {
  return [...new Set(items.map(itemKey))].sort();
}

/**
 * An approval with no items is about those of the nearest above it. All of those count here, since a file keeps no
 * order among them. Thousands of parts can share their whole's thousands of items, so each list is hashed once.
 */
function hashesInQuestion(cycle: Outline<Pick<Approval, 'id' | 'items'>>): (id: string) => string {
  const { byId } = structureOf(cycle);
  const itemsAt = (node: Node): readonly Item[] => approvalAt(cycle.approvals, node).items;
  const hashes = new Map<string, string>();
  return (id) => {
    const start = byId.get(id);
    const upwards = reachable(start ? [start] : [], (node) =>
      itemsAt(node).length > 0 ? [] : [...node.parents, ...node.outranked],
    );
    const naming = [...upwards].filter((node) => itemsAt(node).length > 0);
    const key = naming.map(({ index }) => index).join();
    const digest = hashes.get(key) ?? hash('sha256', JSON.stringify(keysOf(naming.flatMap(itemsAt))));
    hashes.set(key, digest);
    return digest;
  };
}

export function returnedIn({ origin, approvals, relationships }: CycleDraft): Returned {
  const inQuestion = hashesInQuestion({
    approvals: approvals.map(({ id, items = [] }) => ({ id, items })),
    relationships,
  });
  const returned = approvals.map((draft): ReturnedApproval => {
    const signatures = (draft.approvers ?? []).flatMap(({ party, signature }) => {
      if (!signature) return [];
      const { decision, signedAt, comment, concession } = signature;
      return [
        {
          party: party.claimedId ?? party.id,
          name: party.name.slice(0, 200).toWellFormed(),
          decision,
          signedAt: signedAt ?? undefined,
          comment: comment?.slice(0, 4000).toWellFormed(),
          concession,
        },
      ];
    });
    return {
      id: draft.id,
      status: draft.stated?.status ?? 'not_yet_approved',
      round: draft.stated?.round ?? 1,
      content: contentOf(draft, draft.concession),
      inQuestion: inQuestion(draft.id),
      signatures,
    };
  });
  return { started: origin?.started ?? '', approvals: returned };
}

/** Compares a cycle with what a partner has sent back, and tries the new signatures on it. */
export function differenceOf(
  cycle: Cycle,
  returned: Returned,
  circumstances: Circumstances,
): Difference & { commands: SignOff[] } {
  const others: string[] = [];
  let waiting = matching(cycle, returned, others).flatMap(([approval, draft]) =>
    newIn(draft, approval, others),
  );
  const tried: { command: SignOff; name: string; refusal: NewSignOff['refusal'] }[] = [];
  let state = cycle;
  for (let progress = true; progress;) {
    const before = waiting.length;
    waiting = waiting.filter((one) => {
      const outcome = decide(state, one.command, circumstances);
      if (!outcome.accepted) return true;
      state = outcome.cycle;
      tried.push({ ...one, refusal: null });
      return false;
    });
    progress = waiting.length < before;
  }
  for (const one of waiting) {
    const outcome = decide(state, one.command, circumstances);
    tried.push({
      ...one,
      refusal: outcome.accepted ? null : { code: outcome.refusal.code, message: outcome.refusal.message },
    });
  }
  for (const draft of returned.approvals) {
    const approval = approvalIn(state, draft.id);
    const stated = draft.status;
    if (approval && stated !== approval.status && stated !== 'not_yet_approved')
      others.push(
        `${approvalLabel(approval)} is ${stated} in the file, and ${approval.status} by the signatures here`,
      );
  }
  const signOffs = tried.map(({ command: { approvalId, parties, decision, signedAt }, name, refusal }) => ({
    approvalId,
    approver: parties[0] ?? '',
    name,
    decision,
    signedAt: signedAt ?? null,
    refusal,
  }));
  return { cycleId: cycle.id, signOffs, others, commands: tried.map(({ command }) => command) };
}

/** The file's approvals that are about what the cycle's are about. The rest are told of in `others`. */
function matching(cycle: Cycle, returned: Returned, others: string[]): [Approval, ReturnedApproval][] {
  const alike = returned.approvals.flatMap((draft): [Approval, ReturnedApproval][] => {
    const approval = approvalIn(cycle, draft.id);
    if (approval && draft.content === contentOf(approval, approval.concession?.terms))
      return [[approval, draft]];
    others.push(
      approval
        ? `${approvalLabel(approval)} has another purpose, items or terms in the file, so its signatures there are for something else`
        : `the file has an approval '${draft.id}' that the cycle has not`,
    );
    return [];
  });
  const allAlike = alike.length === returned.approvals.length && alike.length === cycle.approvals.length;
  const inQuestion = hashesInQuestion(cycle);
  return alike.filter(([approval, draft]) => {
    const same =
      draft.inQuestion === undefined
        ? allAlike || approval.items.length > 0
        : draft.inQuestion === inQuestion(approval.id);
    if (!same)
      others.push(
        `${approvalLabel(approval)} is part of something else in the file, so its signatures there are for other items`,
      );
    return same;
  });
}

function newIn(
  draft: ReturnedApproval,
  approval: Approval,
  others: string[],
): { command: SignOff; name: string }[] {
  const label = approvalLabel(approval);
  const { round } = draft;
  const signed = draft.signatures.flatMap(({ party, name, ...signature }) => {
    const here =
      round === approval.round
        ? approval.approvers.find((approver) => approver.party.id === party)?.signature
        : null;
    if (here && here.decision !== signature.decision)
      others.push(
        `${name} has decided '${here.decision}' on ${label} here, and '${signature.decision}' in the file`,
      );
    const command: SignOff = {
      type: 'sign-off',
      approvalId: approval.id,
      parties: [party],
      relayed: true,
      ...signature,
      round,
    };
    return here ? [] : [{ command, name }];
  });
  // A rejection is tried first, so that approvals beside it cannot close the approval before it is heard.
  return signed.sort(
    (one, other) => Number(other.command.decision === 'reject') - Number(one.command.decision === 'reject'),
  );
}
