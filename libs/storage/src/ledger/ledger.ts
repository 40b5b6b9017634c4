import { randomUUID } from 'node:crypto';
import type { mongo } from 'mongoose';
import type { Page, PageQuery } from '#contracts';
import { FORMAT, type Database, type Session, type Stored } from '../database.js';
import { keyIn, lightPageFrom } from '../paging.js';
import type { Entry, Sealed } from './entry.js';

interface EntryDoc extends Stored {
  key: string;
  sequence: number;
  body: string;
  hash: string;
  importId?: string;
}

/** Says that the entries of one transaction may not have been published yet. `keys[n]` is that of `entries[n]`. */
export interface OutboxMark extends Stored {
  at: Date;
  entries: string[];
  keys: string[];
}

export interface Committed<Command> {
  readonly mark: OutboxMark;
  readonly entries: readonly Sealed<Command>[];
}

/** An append-only history. It is also the record of which messages were handled, and the outbox. */
export class Ledger<Command = Entry['command']> {
  private readonly entries: mongo.Collection<EntryDoc>;
  private readonly outbox: mongo.Collection<OutboxMark>;

  constructor(
    private readonly database: Database,
    readonly name: string,
  ) {
    this.entries = database.collection(`${name}_history`);
    this.outbox = database.collection(`${name}_outbox`);
  }

  /** Drops the requests that already have their entry, and repeats among the rest. */
  async unhandled<Request extends { entryId: string }>(requests: readonly Request[]): Promise<Request[]> {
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
    entries: readonly Sealed<Command>[],
    write: (session: Session) => Promise<void>,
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
    const mark = {
      _id: randomUUID(),
      format: FORMAT,
      at: new Date(),
      entries: entries.map(({ id }) => id),
      keys: entries.map(({ key }) => key),
    };
    await this.database.transaction(async (session) => {
      await write(session);
      await this.entries.insertMany(docs, { session });
      await this.outbox.insertOne(mark, { session });
    });
    return { mark, entries };
  }

  async read(ids: readonly string[]): Promise<Sealed<Command>[]> {
    return ids.length === 0
      ? []
      : (await this.entries.find({ _id: { $in: ids } }).toArray()).map((doc) => this.opened(doc));
  }

  page(key: string, query: PageQuery): Promise<Page<Sealed<Command>>> {
    const cursor = this.entries
      .find({ key, sequence: { $gt: Math.max(0, Number(keyIn(query)) || 0) } })
      .sort({ sequence: 1 })
      .limit(query.limit + 1);
    return lightPageFrom(cursor, query.limit, {
      key: ({ sequence }) => String(sequence),
      item: (doc) => this.opened(doc),
      bytes: ({ body }) => body.length,
    });
  }

  /** A history as it is stored, for checking: nothing in it is parsed. */
  async *chain(key: string): AsyncGenerator<Omit<Sealed, 'entry'>> {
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
  async unpublishedBeside(marks: readonly OutboxMark[]): Promise<Sealed<Command>[]> {
    const keys = new Set(marks.flatMap((mark) => mark.keys));
    const others = await this.outbox
      .find({ _id: { $nin: marks.map(({ _id }) => _id) }, keys: { $in: [...keys] } })
      .toArray();
    return this.read(
      others.flatMap((other) => other.entries.filter((_, at) => keys.has(other.keys[at] ?? ''))),
    );
  }

  oldestMark(): Promise<OutboxMark | null> {
    return this.outbox.findOne({}, { sort: { at: 1 } });
  }

  /** If this write is lost, the entries are only published again. */
  async clear(marks: readonly OutboxMark[]): Promise<void> {
    await this.outbox.deleteMany({ _id: { $in: marks.map(({ _id }) => _id) } }, { writeConcern: { w: 1 } });
  }

  private opened({ _id, key, sequence, body, hash }: EntryDoc): Sealed<Command> {
    return { id: _id, key, sequence, body, hash, entry: JSON.parse(body) as Entry<Command> };
  }
}
