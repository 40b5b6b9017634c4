/** Something that is approved or measured: a part version, a serial-numbered product, an activity... */
export interface Item {
  readonly type: string;
  readonly id: string;
  readonly version: string | null;
  readonly name: string | null;
}

export type ItemRef = Pick<Item, 'id' | 'version'>;

/** Two references name the same item if id and version are equal, spaces around them aside. An empty version is none. */
export function isSameItem(one: ItemRef, other: ItemRef): boolean {
  return one.id.trim() === other.id.trim() && (one.version ?? '').trim() === (other.version ?? '').trim();
}

/** The same for ids that differ only in letter case, or in the spaces around them. Stored indexes hold it, so it cannot change. */
export function similarityKey(id: string): string {
  return id.normalize('NFKC').trim().toUpperCase();
}

/**
 * True if two references may well mean the same item: they differ at most in letter case, or one gives no version.
 * For example, `hg-200` is similar to `HG-200 C`, and `HG-200 B` is not.
 */
export function isSimilarItem(one: ItemRef, other: ItemRef): boolean {
  const [version, otherVersion] = [one, other].map((item) => similarityKey(item.version ?? ''));
  return (
    similarityKey(one.id) === similarityKey(other.id) &&
    (!version || !otherVersion || version === otherVersion)
  );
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

/** The items without repeats, in the order of their first mention. */
export function distinctItems<One extends ItemRef>(items: readonly One[]): One[] {
  return [...new Map(items.map((item) => [itemKey(item), item])).values()];
}

export function isDocument({ type }: Item): boolean {
  return /document/i.test(type);
}
