import type { Page, PageQuery } from '#contracts';
import { endOf, startOf, type Time } from '#domain';

/** A key that sorts by time, then by id. */
export function rankOf(time: string | Date, id: string): string {
  return `${new Date(time).toISOString()} ${id}`;
}

/** Filter conditions for the ranks within a period, both ends included. */
export function ranksWithin({
  from,
  to,
}: {
  from?: Time;
  to?: Time;
}): { rank: { $gte?: string; $lt?: string } }[] {
  return [
    ...(from === undefined ? [] : [{ rank: { $gte: rankOf(new Date(startOf(from)), '') } }]),
    ...(to === undefined ? [] : [{ rank: { $lt: rankOf(new Date(endOf(to) + 1), '') } }]),
  ];
}

export function cursorKey({ cursor }: PageQuery): string | undefined {
  return cursor ? Buffer.from(cursor, 'base64url').toString() : undefined;
}

/** The part of a filter that starts a page: keys after, or before, the cursor's. */
export function cursorFilter<Field extends string>(
  field: Field,
  direction: '$gt' | '$lt',
  query: PageQuery,
): Partial<Record<Field, { $gt?: string; $lt?: string }>> {
  const key = cursorKey(query);
  const filter: Partial<Record<Field, { $gt?: string; $lt?: string }>> = {};
  if (key !== undefined) filter[field] = { [direction]: key };
  return filter;
}

/** Builds a page. Fetch `limit + 1` rows: the extra row shows whether there is a next page. */
export function pageFrom<Row, Item>(
  rows: readonly Row[],
  limit: number,
  keyOf: (row: Row) => string,
  itemOf: (row: Row) => Item,
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(itemOf),
    next: last === undefined ? null : Buffer.from(keyOf(last)).toString('base64url'),
  };
}

/** Like `pageFrom`, for rows that can be megabytes each. The page ends early once it exceeds 16 MiB. */
export async function sizeLimitedPageFrom<Row, Item>(
  cursor: AsyncIterable<Row>,
  limit: number,
  by: { key: (row: Row) => string; item: (row: Row) => Item; bytes: (row: Row) => number },
): Promise<Page<Item>> {
  const rows: Row[] = [];
  let bytes = 0;
  for await (const row of cursor) {
    rows.push(row);
    if (bytes > 16 * 2 ** 20) return pageFrom(rows, rows.length - 1, by.key, by.item);
    bytes += by.bytes(row);
  }
  return pageFrom(rows, limit, by.key, by.item);
}

/** Yields every page of a paged query, a thousand items at a time. */
export async function* pagesOf<Item>(
  fetch: (query: PageQuery) => Promise<Page<Item>>,
): AsyncGenerator<readonly Item[]> {
  let cursor: string | undefined;
  do {
    const { items, next } = await fetch({ limit: 1000, cursor });
    yield items;
    cursor = next ?? undefined;
  } while (cursor !== undefined);
}
