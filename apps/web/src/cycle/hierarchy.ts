import { reachable } from '#domain/browser';
import type { Cycle } from '../api/client.js';

export function partsOf({ relationships }: Cycle, id: string): string[] {
  return relationships
    .filter(({ type, relating }) => type === 'decomposition' && relating === id)
    .map(({ related }) => related);
}

export function wholesOf({ relationships }: Cycle, id: string): string[] {
  return relationships
    .filter(({ type, related }) => type === 'decomposition' && related === id)
    .map(({ relating }) => relating);
}

/** The topmost approvals, and the parts of each that is open. */
export function visibleIn(cycle: Cycle, isOpen: (id: string) => boolean): string[] {
  const parts = new Set(
    cycle.relationships.filter(({ type }) => type === 'decomposition').map(({ related }) => related),
  );
  const tops = cycle.approvals.map(({ id }) => id).filter((id) => !parts.has(id));
  return [...reachable(tops.length > 0 ? tops : parts, (id) => (isOpen(id) ? partsOf(cycle, id) : []))];
}
