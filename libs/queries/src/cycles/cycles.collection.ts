import {
  defineCollection,
  defineHistory,
  FORMAT,
  rankOf,
  type HistoryHead,
  type StoredDocument,
} from '#database';
import {
  dependencyIds,
  itemsNamedIn,
  similarityKey,
  watchedPropertyIds,
  type Command,
  type Cycle,
} from '#domain';

const MAX_WORDS = 20_000;

export interface CycleDoc extends StoredDocument, Omit<Cycle, 'id'> {
  head: HistoryHead;
  /** A sort key: the creation time, then the id. */
  rank: string;
  /** All that a cycle is looked up by, in one index: `item:P-100`, `party:quality`, `word:bracket`. */
  tags: string[];
  /** `reviewAt`, as a type that sorts by time. */
  reviewDue?: Date;
}

export interface StoredCycle {
  readonly cycle: Cycle;
  readonly head: HistoryHead;
}

export const tag = {
  item: (id: string) => `item:${id}`,
  /** Only for an id that differs from its similarity key, so most cycles need none. */
  similar: (id: string) => `similar:${similarityKey(id)}`,
  restsOn: (cycleId: string) => `rests-on:${cycleId}`,
  party: (id: string) => `party:${id}`,
  user: (id: string) => `user:${id}`,
  import: (id: string) => `import:${id}`,
  watches: (propertyId: string) => `watches:${propertyId}`,
  word: (word: string) => `word:${word}`,
};

export function wordsIn(text: string): string[] {
  return (
    text
      .slice(0, 500)
      .toLowerCase()
      .match(/[\p{L}\p{N}]{1,40}/gu) ?? []
  );
}

export function tagsOf(cycle: Cycle): string[] {
  const items = itemsNamedIn(cycle);
  const watched = watchedPropertyIds([cycle]);
  const parties = cycle.approvals.flatMap(({ approvers }) => approvers.map(({ party }) => party));
  const texts = [
    cycle.title,
    ...parties.flatMap(({ name, organization }) => [name, organization]),
    ...items.map(({ id }) => id),
    ...items.map(({ name }) => name),
  ];
  const words = [...new Set([...new Set(texts)].flatMap((text) => wordsIn(text ?? '')))].slice(0, MAX_WORDS);
  return [
    ...new Set([
      ...(cycle.importId === null ? [] : [tag.import(cycle.importId)]),
      ...(cycle.requester === null ? [] : [tag.user(cycle.requester)]),
      ...items.map(({ id }) => tag.item(id)),
      ...items.filter(({ id }) => id !== similarityKey(id)).map(({ id }) => tag.similar(id)),
      ...(cycle.approvals.some(({ concession }) => concession)
        ? dependencyIds([cycle]).map(tag.restsOn)
        : []),
      ...parties.map(({ id }) => tag.party(id)),
      ...watched.map(tag.watches),
      // Whoever a turn is escalated to takes part, and may see a restricted cycle.
      ...cycle.approvals.flatMap(({ chase }) => chase?.escalation.map(({ to }) => tag.user(to)) ?? []),
      ...words.map(tag.word),
    ]),
  ];
}

export function cycleDoc({ cycle, head }: StoredCycle): CycleDoc {
  const { id, ...state } = cycle;
  return {
    _id: id,
    format: FORMAT,
    ...state,
    head,
    rank: rankOf(cycle.createdAt ?? new Date(0), id),
    tags: tagsOf(cycle),
    reviewDue: cycle.reviewAt ? new Date(cycle.reviewAt) : undefined,
  };
}

export const WITHOUT_TAGS = { projection: { tags: 0 } };

export function storedCycle({ _id, format, head, rank, tags, reviewDue, ...state }: CycleDoc): StoredCycle {
  if (format > FORMAT)
    throw new Error(`cycle '${_id}' is stored in format ${format}, which only a later Countersign can read`);
  return { cycle: { id: _id, ...state }, head };
}

export const CYCLES = defineCollection<CycleDoc>('cycles');
export const CYCLE_HISTORY = defineHistory<Command>('cycle');
