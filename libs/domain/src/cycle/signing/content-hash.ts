import { hash } from 'node:crypto';
import type { Cycle } from '../cycle.js';
import { nearestItems } from '../turns/open-turns.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';

/**
 * Caches the hash of each item list, because thousands of children can inherit the same thousands of items
 * from one parent.
 */
const digests = new WeakMap<object, string>();

function digestOf(items: object): string {
  const digest = digests.get(items) ?? hash('sha256', JSON.stringify(items));
  digests.set(items, digest);
  return digest;
}

/**
 * The SHA-256 of the content that a signer signs, which excludes other people's signatures. The hash is
 * stored, so the keys of `content` and their order must not change.
 */
export function contentHash(cycle: Cycle, node: ApprovalNode, firstParentOnly = false): string {
  const approval = approvalAt(cycle.approvals, node);
  const { id, round, kind, purpose, record, concession } = approval;
  const [nearest = [], ...others] = nearestItems(cycle, approval);
  const items = digestOf(nearest);
  const parts = node.children.map((child) => child.id);
  const content = {
    cycleId: cycle.id,
    id,
    round,
    kind,
    purpose,
    items,
    record,
    terms: concession?.terms,
    parts,
    further: firstParentOnly || others.length === 0 ? undefined : others.map(digestOf),
  };
  return hash('sha256', JSON.stringify(content));
}

export function contentHashOf(cycle: Cycle, approvalId: string, firstParentOnly = false): string | undefined {
  const node = structureOf(cycle).byId.get(approvalId);
  return node && contentHash(cycle, node, firstParentOnly);
}
