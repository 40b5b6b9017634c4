import type { Item } from '#domain';

/** An item without the spaces that fixed-width exporters leave around its id and version. */
export function trimmedItem(item: Item): Item {
  return { ...item, id: item.id.trim(), version: item.version?.trim() ?? null };
}
