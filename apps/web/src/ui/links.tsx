import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Item, ItemRef } from '#domain';
import { itemLabel } from '#domain/browser';

export function cyclePath(cycleId: string, approvalId?: string): string {
  return `/cycles/${encodeURIComponent(cycleId)}${approvalId ? `?${new URLSearchParams({ approval: approvalId })}` : ''}`;
}

export function itemPath({ id, version }: ItemRef): string {
  return `/items?${new URLSearchParams({ id, ...(version && { version }) })}`;
}

export function ItemLinks({ items, max = 5 }: { items: readonly Item[]; max?: number }): ReactNode {
  const distinct = [...new Map(items.map((item) => [itemLabel(item), item])).values()];
  return (
    <span className="items">
      {distinct.slice(0, max).map((item) => (
        <span key={itemLabel(item)}>
          <Link href={itemPath(item)}>{itemLabel(item)}</Link> <span className="quiet">{item.name}</span>
        </span>
      ))}
      {distinct.length > max && <span className="quiet">and {distinct.length - max} more</span>}
    </span>
  );
}
