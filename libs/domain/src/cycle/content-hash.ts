import { hash } from 'node:crypto';
import type { Cycle } from './cycle.js';
import { approvalAt, structureOf, type Node } from './structure.js';

/** The SHA-256 of what a signer puts their name to. Other people's signatures are no part of it. */
export function contentHash(cycle: Cycle, node: Node): string {
  const { id, round, kind, purpose, items, record, concession } = approvalAt(cycle.approvals, node);
  const parts = node.parts.map((part) => part.id);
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
  };
  return hash('sha256', JSON.stringify(content));
}

export function contentHashOf(cycle: Cycle, approvalId: string): string | undefined {
  const node = structureOf(cycle).byId.get(approvalId);
  return node && contentHash(cycle, node);
}
