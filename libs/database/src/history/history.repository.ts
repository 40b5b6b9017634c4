import { randomUUID } from 'node:crypto';
import type { mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import { FORMAT, type Database, type TransactionSession, type StoredDocument } from '../database.js';
import { cursorKey, sizeLimitedPageFrom } from '../paging.js';
import type { EntryBody, HistoryEntry } from './history-entry.js';

interface EntryDoc extends StoredDocument {
  key: string;
  sequence: number;
  body: string;
  hash: string;
  importId?: string;
}

/** Says that the entries of one transaction may not have been published yet. `keys[n]` is that of `entries[n]`. */
export interface OutboxRecord extends StoredDocument {
  at: Date;
  entries: string[];
  keys: string[];
}

export interface Committed<Command> {
  readonly outboxRecord: OutboxRecord;
  readonly entries: readonly HistoryEntry<Command>[];
}

/** An append-only history. It is also the record of which messages were handled, and the outbox. */
export class HistoryRepository<Command = EntryBody['command']> {
  private readonly entries: mongo.Collection<EntryDoc>;
  private readonly outbox: mongo.Collection<OutboxRecord>;

  constructor(
    private readonly database: Database,
    readonly name: string,
  ) {
    this.entries = database.collection(`${name}_history`);
    this.outbox = database.collection(`${name}_outbox`);
  }

  /** Drops the requests that already have their entry, and repeats among the rest. */
  async findUnhandled<Request extends { entryId: string }>(requests: readonly Request[]): Promise<Request[]> {
    const ids = requests.map(({ entryId }) => entryId);
    const found = await this.entries
      .find({ _id: { $in: ids } }, { projection: { _id: 1 }, batchSize: ids.length + 1 })
      .toArray();
    const seen = new Set(found.map(({ _id }) => _id));
    const fresh: Request[] = [];
    for (const request of requests) {
      if (!seen.has(request.entryId)) fresh.push(request);
      seen.add(request.entryId);
    }
    return fresh;
  }

  /** Stores the entries and whatever `write` writes, all or none. */
  async commit(
    entries: readonly HistoryEntry<Command>[],
    write: (session: TransactionSession) => Promise<void>,
  ): Promise<Committed<Command>> {
    const docs = entries.map(({ id, key, sequence, body, hash, importId }) => ({
      _id: id,
      format: FORMAT,
      key,
      sequence,
      body,
      hash,
      importId,
    }));
    const outboxRecord = {
      _id: randomUUID(),
      format: FORMAT,
      at: new Date(),
      entries: entries.map(({ id }) => id),
      keys: entries.map(({ key }) => key),
    };
    await this.database.transaction(async (session) => {
      await write(session);
      await this.entries.insertMany(docs, { session });
      await this.outbox.insertOne(outboxRecord, { session });
    });
    return { outboxRecord, entries };
  }

  async read(ids: readonly string[]): Promise<HistoryEntry<Command>[]> {
    return ids.length === 0
      ? []
      : (await this.entries.find({ _id: { $in: ids } }).toArray()).map((doc) => this.fromDocument(doc));
  }

  page(key: string, query: PageQuery): Promise<Page<HistoryEntry<Command>>> {
    const cursor = this.entries
      .find({ key, sequence: { $gt: Math.max(0, Number(cursorKey(query)) || 0) } })
      .sort({ sequence: 1 })
      .limit(query.limit + 1);
    return sizeLimitedPageFrom(cursor, query.limit, {
      key: ({ sequence }) => String(sequence),
      item: (doc) => this.fromDocument(doc),
      bytes: ({ body }) => body.length,
    });
  }

  /** A history as it is stored, for checking: nothing in it is parsed. */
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

  /** Other transactions' entries for the same keys that may not have been published. */
  async findUnpublishedForKeys(outboxRecords: readonly OutboxRecord[]): Promise<HistoryEntry<Command>[]> {
    const keys = new Set(outboxRecords.flatMap((outboxRecord) => outboxRecord.keys));
    const others = await this.outbox
      .find({ _id: { $nin: outboxRecords.map(({ _id }) => _id) }, keys: { $in: [...keys] } })
      .toArray();
    return this.read(
      others.flatMap((other) => other.entries.filter((_, at) => keys.has(other.keys[at] ?? ''))),
    );
  }

  oldestOutboxRecord(): Promise<OutboxRecord | null> {
    return this.outbox.findOne({}, { sort: { at: 1 } });
  }

  /** If this write is lost, the entries are only published again. */
  async deleteOutboxRecords(outboxRecords: readonly OutboxRecord[]): Promise<void> {
    await this.outbox.deleteMany(
      { _id: { $in: outboxRecords.map(({ _id }) => _id) } },
      { writeConcern: { w: 1 } },
    );
  }

  private fromDocument({ _id, key, sequence, body, hash }: EntryDoc): HistoryEntry<Command> {
    return { id: _id, key, sequence, body, hash, entry: JSON.parse(body) as EntryBody<Command> };
  }
}
