import { reachable } from '#domain/browser';
import type { Cycle } from '../api/client.js';

export function childrenOf({ relationships }: Cycle, id: string): string[] {
  return relationships
    .filter(({ type, relating }) => type === 'decomposition' && relating === id)
    .map(({ related }) => related);
}

export function parentsOf({ relationships }: Cycle, id: string): string[] {
  return relationships
    .filter(({ type, related }) => type === 'decomposition' && related === id)
    .map(({ relating }) => relating);
}

/** Returns the ids of the root approvals, and of the children of each expanded approval. */
export function visibleIn(cycle: Cycle, isOpen: (id: string) => boolean): string[] {
  const childIds = new Set(
    cycle.relationships.filter(({ type }) => type === 'decomposition').map(({ related }) => related),
  );
  const rootIds = cycle.approvals.map(({ id }) => id).filter((id) => !childIds.has(id));
  return [
    ...reachable(rootIds.length > 0 ? rootIds : childIds, (id) => (isOpen(id) ? childrenOf(cycle, id) : [])),
  ];
}
