import type { Page, PageQuery } from '#contracts';
import type { ReadOnlyCollection } from '../collection-definition.js';
import type { Database } from '../database.js';
import { cursorKey, sizeLimitedPageFrom } from '../paging.js';
import type { EntryDoc, HistoryDefinition } from './history-definition.js';
import type { EntryBody, HistoryEntry } from './history-entry.js';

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
