import { randomUUID } from 'node:crypto';
import type { mongo } from 'mongoose';
import { FORMAT } from '../collection-definition.js';
import type { Database, TransactionSession } from '../database.js';
import type { EntryDoc, HistoryDefinition, OutboxRecord } from './history-definition.js';
import type { EntryBody, HistoryEntry } from './history-entry.js';
import { HistoryQueries } from './history.queries.js';

export interface Committed<Command> {
  readonly outboxRecord: OutboxRecord;
  readonly entries: readonly HistoryEntry<Command>[];
}

/** Appends to an aggregate's history. The history also tells which messages were handled, and feeds the outbox. */
export class HistoryRepository<Command = EntryBody['command']> {
  readonly name: string;
  private readonly entries: mongo.Collection<EntryDoc>;
  private readonly outbox: mongo.Collection<OutboxRecord>;
  private readonly queries: HistoryQueries<Command>;

  constructor(
    private readonly database: Database,
    definition: HistoryDefinition<Command>,
  ) {
    this.name = definition.name;
    this.entries = database.collection(definition.entries);
    this.outbox = database.collection(definition.outbox);
    this.queries = new HistoryQueries(database, definition);
  }

  /** Drops the commands that already have a history entry, and repeats among the rest. */
  async findUnhandled<Envelope extends { entryId: string }>(
    envelopes: readonly Envelope[],
  ): Promise<Envelope[]> {
    const ids = envelopes.map(({ entryId }) => entryId);
    const found = await this.entries
      .find({ _id: { $in: ids } }, { projection: { _id: 1 }, batchSize: ids.length + 1 })
      .toArray();
    const seen = new Set(found.map(({ _id }) => _id));
    const fresh: Envelope[] = [];
    for (const envelope of envelopes) {
      if (!seen.has(envelope.entryId)) fresh.push(envelope);
      seen.add(envelope.entryId);
    }
    return fresh;
  }

  /** Stores the entries, their outbox record and the changes that `write` makes, in one transaction. */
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

  /** Finds the entries for the same aggregates that other outbox records still list, and so may be unpublished. */
  async findUnpublishedForKeys(outboxRecords: readonly OutboxRecord[]): Promise<HistoryEntry<Command>[]> {
    const keys = new Set(outboxRecords.flatMap((outboxRecord) => outboxRecord.keys));
    const others = await this.outbox
      .find({ _id: { $nin: outboxRecords.map(({ _id }) => _id) }, keys: { $in: [...keys] } })
      .toArray();
    return this.queries.read(
      others.flatMap((other) => other.entries.filter((_, at) => keys.has(other.keys[at] ?? ''))),
    );
  }

  entriesOf({ entries }: OutboxRecord): Promise<HistoryEntry<Command>[]> {
    return this.queries.read(entries);
  }

  oldestOutboxRecord(): Promise<OutboxRecord | null> {
    return this.outbox.findOne({}, { sort: { at: 1 } });
  }

  /** Deletes the records of published entries. It needs no majority: a lost write only publishes them again. */
  async deleteOutboxRecords(outboxRecords: readonly OutboxRecord[]): Promise<void> {
    await this.outbox.deleteMany(
      { _id: { $in: outboxRecords.map(({ _id }) => _id) } },
      { writeConcern: { w: 1 } },
    );
  }
}
