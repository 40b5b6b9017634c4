/** Something that is approved or measured: a part version, a serial-numbered product, an activity... */
export interface Item {
  readonly type: string;
  readonly id: string;
  readonly version: string | null;
  readonly name: string | null;
}

export type ItemRef = Pick<Item, 'id' | 'version'>;

/** True if both id and version match. A missing version equals an empty one. */
export function isSameItem(one: ItemRef, other: ItemRef): boolean {
  return one.id === other.id && (one.version ?? '') === (other.version ?? '');
}

export function includesItem(items: readonly Item[], item: ItemRef): boolean {
  return items.some((one) => isSameItem(one, item));
}

export function itemKey(item: ItemRef): string {
  return JSON.stringify([item.id, item.version ?? '']);
}

export function itemLabel(item: ItemRef): string {
  return item.version?.trim() ? `${item.id} ${item.version}` : item.id;
}
