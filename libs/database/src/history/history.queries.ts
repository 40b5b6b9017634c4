import type { Page, PageQuery } from '#contracts';
import type { ReadOnlyCollection } from '../collection-definition.js';
import type { Database } from '../database.js';
import { cursorKey, sizeLimitedPageFrom } from '../paging.js';
import type { EntryDoc, HistoryDefinition } from './history-definition.js';
import type { EntryBody, HistoryEntry } from './history-entry.js';

const PAGE_ENTRIES = 500;
const PAGE_BYTES = 8 * 2 ** 20;

/** A span of time in milliseconds since the epoch. Both ends are included. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

/** Reads an aggregate's history. */
export class HistoryQueries<Command = EntryBody['command']> {
  private readonly entries: ReadOnlyCollection<EntryDoc>;

  constructor(database: Database, definition: HistoryDefinition<Command>) {
    this.entries = database.readOnly(definition.entries);
  }

  async read(ids: readonly string[]): Promise<HistoryEntry<Command>[]> {
    return ids.length === 0
      ? []
      : (await this.entries.find({ _id: { $in: ids } }).toArray()).map((doc) => fromDocument<Command>(doc));
  }

  page(key: string, query: PageQuery): Promise<Page<HistoryEntry<Command>>> {
    const cursor = this.entries
      .find({ key, sequence: { $gt: Math.max(0, Number(cursorKey(query)) || 0) } })
      .sort({ sequence: 1 })
      .limit(query.limit + 1);
    return sizeLimitedPageFrom(cursor, query.limit, {
      key: ({ sequence }) => String(sequence),
      item: (doc) => fromDocument<Command>(doc),
      bytes: ({ body }) => body.length,
    });
  }

  /** Yields an aggregate's entries in order and unparsed, so that their hashes can be checked. */
  async *chain(key: string): AsyncGenerator<Omit<HistoryEntry, 'entry'>> {
    for await (const { _id, sequence, body, hash } of this.entries
      .find({ key, sequence: { $gt: 0 } })
      .sort({ sequence: 1 }))
      yield { id: _id, key, sequence, body, hash };
  }

  /** Yields the entries of a period in pages, in order for each key. No index holds the time, so it scans the history. */
  async *within({ from, to }: Period): AsyncGenerator<HistoryEntry<Command>[]> {
    // A body that starts with its time can be ruled out by MongoDB, to the second.
    const prefixAt = (time: number): string => `{"at":"${new Date(time).toISOString().slice(0, 19)}`;
    const candidates = this.entries
      .find({
        $or: [{ body: { $gte: prefixAt(from), $lt: `${prefixAt(to)}~` } }, { body: { $not: /^\{"at":"/ } }],
      })
      .sort({ key: 1, sequence: 1 })
      .allowDiskUse();
    let page: HistoryEntry<Command>[] = [];
    let bytes = 0;
    for await (const doc of candidates) {
      const historyEntry = fromDocument<Command>(doc);
      const time = Date.parse(historyEntry.entry.at);
      if (time < from || time > to) continue;
      bytes += doc.body.length;
      if (page.push(historyEntry) < PAGE_ENTRIES && bytes < PAGE_BYTES) continue;
      yield page;
      [page, bytes] = [[], 0];
    }
    yield page;
  }

  async keysAfter(after: string, limit: number): Promise<string[]> {
    const firsts = await this.entries
      .find({ key: { $gt: after }, sequence: 1 }, { projection: { key: 1 } })
      .sort({ key: 1 })
      .limit(limit)
      .toArray();
    return firsts.map(({ key }) => key);
  }

  /** How many entries each of these imports has led to. */
  async countByImport(importIds: readonly string[]): Promise<Map<string, number>> {
    const counts = this.entries.aggregate<{ _id: string; count: number }>([
      { $match: { importId: { $in: importIds } } },
      { $group: { _id: '$importId', count: { $sum: 1 } } },
    ]);
    return new Map((await counts.toArray()).map(({ _id, count }) => [_id, count]));
  }

  async keysOfImport(importId: string): Promise<string[]> {
    const groups = await this.entries
      .aggregate<{ _id: string }>([{ $match: { importId } }, { $group: { _id: '$key' } }])
      .toArray();
    return groups.map(({ _id }) => _id);
  }
}

function fromDocument<Command>({ _id, key, sequence, body, hash }: EntryDoc): HistoryEntry<Command> {
  return { id: _id, key, sequence, body, hash, entry: JSON.parse(body) as EntryBody<Command> };
}
