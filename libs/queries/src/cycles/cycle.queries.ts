import { Injectable } from '@nestjs/common';
import type { mongo } from 'mongoose';
import type { CycleFilter, Page, PageQuery } from '#contracts';
import {
  cursorFilter,
  Database,
  HistoryQueries,
  ranksWithin,
  sizeLimitedPageFrom,
  type EntryBody,
  type ReadOnlyCollection,
} from '#database';
import {
  ConcessionHistory,
  dependencyIds,
  similarityKey,
  type Command,
  type Cycle,
  type RecordedCommand,
} from '#domain';
import {
  CYCLE_HISTORY,
  CYCLES,
  storedCycle,
  tag,
  WITHOUT_TAGS,
  wordsIn,
  type CycleDoc,
  type StoredCycle,
} from './cycles.collection.js';

/** A user who is not an admin, and so sees a restricted cycle only as a participant. */
export interface Audience {
  readonly userId: string;
  readonly parties: readonly string[];
}

/** Reads what the approvals service stores. */
@Injectable()
export class CycleQueries {
  readonly history: HistoryQueries<Command>;
  private readonly cycles: ReadOnlyCollection<CycleDoc>;

  constructor(database: Database) {
    this.cycles = database.readOnly(CYCLES);
    this.history = new HistoryQueries(database, CYCLE_HISTORY);
  }

  async load(ids: Iterable<string>): Promise<Map<string, StoredCycle>> {
    const wanted = [...new Set(ids)];
    const docs =
      wanted.length === 0
        ? []
        : await this.cycles
            .find({ _id: { $in: wanted } }, { ...WITHOUT_TAGS, batchSize: wanted.length + 1 })
            .toArray();
    return new Map(docs.map((doc) => [doc._id, storedCycle(doc)]));
  }

  /** Loads the other cycles whose concessions the signatures in `cycles` depend on, directly or indirectly. */
  async loadDependencies(cycles: readonly Cycle[]): Promise<StoredCycle[]> {
    const seen = new Set(cycles.map(({ id }) => id));
    const others: StoredCycle[] = [];
    for (let found = cycles; found.length > 0;) {
      const wanted = dependencyIds(found).filter((id) => !seen.has(id));
      const loaded = [...(await this.load(wanted)).values()];
      for (const id of wanted) seen.add(id);
      others.push(...loaded);
      found = loaded.map(({ cycle }) => cycle);
    }
    return others;
  }

  async get(id: string): Promise<Cycle | undefined> {
    return (await this.load([id])).get(id)?.cycle;
  }

  async loadConcessionHistory(ids: readonly string[]): Promise<ConcessionHistory> {
    const history = new ConcessionHistory();
    for (const id of ids)
      for (const { command, actor, at } of await this.loadCommands(id)) history.add(id, command, actor, at);
    return history;
  }

  /** The accepted commands of a cycle, in order. */
  async loadCommands(id: string): Promise<RecordedCommand[]> {
    const commands: RecordedCommand[] = [];
    for await (const { body } of this.history.chain(id)) {
      const { command, actor, at, refusal } = JSON.parse(body) as EntryBody<Command>;
      if (!refusal) commands.push({ command, actor, at });
    }
    return commands;
  }

  /** Returns the ids, among `ids`, of the restricted cycles that the audience may not see. */
  async hiddenFrom(audience: Audience, ids: readonly string[]): Promise<Set<string>> {
    if (ids.length === 0) return new Set();
    const hidden = await this.cycles
      .find({ _id: { $in: ids }, $nor: visibleTo(audience) }, { projection: { _id: 1 } })
      .toArray();
    return new Set(hidden.map(({ _id }) => _id));
  }

  /** The restricted cycles that are open to the audience, and not yet approved. */
  async restrictedButOpenTo(audience: Audience): Promise<string[]> {
    const docs = await this.cycles
      .find(
        { tags: { $in: tagsOfAudience(audience) }, restricted: true, status: { $ne: 'approved' } },
        { projection: { _id: 1 } },
      )
      .toArray();
    return docs.map(({ _id }) => _id);
  }

  countOpen(stalled: readonly boolean[], audience: Audience | null): Promise<number> {
    return this.cycles.countDocuments({
      status: 'not_yet_approved',
      stalled: { $in: stalled },
      ...(audience && { $or: visibleTo(audience) }),
    });
  }

  /** Loads the requester and status of cycles, without their approvals, which can be megabytes. */
  async getSummaries(ids: readonly string[]): Promise<Map<string, Pick<Cycle, 'requester' | 'status'>>> {
    if (ids.length === 0) return new Map();
    const options = { projection: { requester: 1, status: 1 }, batchSize: ids.length + 1 };
    const docs = await this.cycles.find({ _id: { $in: ids } }, options).toArray();
    return new Map(docs.map(({ _id, requester, status }) => [_id, { requester, status }]));
  }

  async idsAfter(after: string, limit: number): Promise<string[]> {
    return (
      await this.cycles
        .find({ _id: { $gt: after } }, { projection: { _id: 1 } })
        .sort({ _id: 1 })
        .limit(limit)
        .toArray()
    ).map(({ _id }) => _id);
  }

  /** Every cycle that names any version of these items, in any letter case. */
  async findByItems(itemIds: readonly string[]): Promise<StoredCycle[]> {
    if (itemIds.length === 0) return [];
    const tags = [...new Set(itemIds)].flatMap((id) => [tag.item(similarityKey(id)), tag.similar(id)]);
    return (await this.cycles.find({ tags: { $in: tags } }, WITHOUT_TAGS).toArray()).map(storedCycle);
  }

  /** The ids of the cycles with a condition on each of these properties. */
  findByWatchedProperties(propertyIds: readonly string[]): Promise<Map<string, string[]>> {
    return this.findIdsByTag(propertyIds, tag.watches);
  }

  /** The ids of the cycles with a concession that may rest on one in each of these cycles. */
  findDependents(cycleIds: readonly string[]): Promise<Map<string, string[]>> {
    return this.findIdsByTag(cycleIds, tag.restsOn);
  }

  private async findIdsByTag(
    keys: readonly string[],
    tagOf: (key: string) => string,
  ): Promise<Map<string, string[]>> {
    const tags = [...new Set(keys)].map(tagOf);
    const docs = await this.cycles
      .find({ tags: { $in: tags } })
      .project<{ _id: string; found: string[] }>({ found: { $setIntersection: ['$tags', tags] } })
      .toArray();
    return new Map(
      keys.map((key) => [key, docs.filter(({ found }) => found.includes(tagOf(key))).map(({ _id }) => _id)]),
    );
  }

  async dueForReview(): Promise<{ id: string; sequence: number }[]> {
    const docs = await this.cycles
      .find({ reviewDue: { $lte: new Date() } }, { projection: { head: 1 }, limit: 200 })
      .toArray();
    return docs.map(({ _id, head }) => ({ id: _id, sequence: head.sequence }));
  }

  list(filter: CycleFilter, query: PageQuery, audience: Audience | null): Promise<Page<Cycle>> {
    const tags = [
      ...(filter.item === undefined ? [] : [tag.item(filter.item.trim())]),
      ...(filter.import === undefined ? [] : [tag.import(filter.import)]),
      ...(filter.party === undefined ? [] : [tag.party(filter.party)]),
      // Words hold only letters and digits, so they need no escaping in a regular expression.
      ...wordsIn(filter.q ?? '').map((word) => new RegExp(`^${tag.word(word)}`)),
    ];
    const { status = filter.stalled ? 'not_yet_approved' : undefined, stalled } = filter;
    const conditions: mongo.Filter<CycleDoc>[] = [
      cursorFilter('rank', '$lt', query),
      ...tags.map((one) => ({ tags: one })),
      ...(status === undefined ? [] : [{ status }]),
      ...(status === undefined && stalled === undefined
        ? []
        : [{ stalled: { $in: stalled === undefined ? [false, true] : [stalled] } }]),
      ...ranksWithin(filter),
      ...(audience ? [{ $or: visibleTo(audience) }] : []),
    ];
    const cursor = this.cycles
      .find({ $and: conditions }, WITHOUT_TAGS)
      .sort({ rank: -1 })
      .limit(query.limit + 1);
    return sizeLimitedPageFrom(cursor, query.limit, {
      key: ({ rank }) => rank,
      item: (doc) => storedCycle(doc).cycle,
      bytes: roughBytes,
    });
  }
}

function tagsOfAudience({ userId, parties }: Audience): string[] {
  return [tag.user(userId), ...parties.map(tag.party)];
}

function visibleTo(audience: Audience): mongo.Filter<CycleDoc>[] {
  return [{ restricted: false }, { tags: { $in: tagsOfAudience(audience) } }];
}

function roughBytes({ approvals }: CycleDoc): number {
  return approvals.reduce(
    (bytes, { items, approvers }) => bytes + 500 + items.length * 100 + approvers.length * 300,
    0,
  );
}
