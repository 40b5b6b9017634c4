import { isDeepStrictEqual } from 'node:util';
import { itemLabel, withoutRepeats, type Relationship } from '#domain';
import { pastLimit, type Place, type ReadError } from '#part21';
import type { Limits } from './limits.js';
import type { FileCycle, NotedApproval, Reading } from './read-context.js';

/** A file's approvals and what joins them. `Key` is whatever the format's reader knows an approval by. */
export interface FileApprovals<Key> {
  /** In the order of the file. */
  keys(): Iterable<Key>;
  neighboursOf(key: Key): readonly Key[];
  placeOf(key: Key): Place;
  read(key: Key): { approval: NotedApproval; relationships: readonly Relationship[] };
}

/** A `Map`, or something like one that takes less memory. */
interface Ranks<Key> {
  get(key: Key): number | undefined;
  set(key: Key, rank: number): unknown;
}

const TAKEN = 0;

/** Splits a file's approvals into cycles, which are those that relationships join, and reads one at a time. */
export function* cyclesAmong<Key>(
  found: FileApprovals<Key>,
  { key, limits }: Reading,
  ranks: Ranks<Key>,
): Generator<FileCycle> {
  let count = 0;
  for (const one of found.keys()) ranks.set(one, ++count);
  const rankOf = (one: Key): number => ranks.get(one) ?? TAKEN;
  for (const first of found.keys()) {
    if (rankOf(first) === TAKEN) continue;
    const group = joinedTo(first, found, limits);
    const approvals: NotedApproval[] = [];
    const relationships: Relationship[] = [];
    let items = 0;
    for (const member of group.sort((one, other) => rankOf(one) - rankOf(other))) {
      ranks.set(member, TAKEN);
      const read = found.read(member);
      for (const relationship of read.relationships) relationships.push(relationship);
      // In our hierarchy form each sign-off repeats its whole's items. That list is held, and counted, once.
      const before = approvals.at(-1)?.items;
      if (read.approval.note !== undefined && isDeepStrictEqual(read.approval.items, before)) {
        approvals.push({ ...read.approval, items: before });
        continue;
      }
      approvals.push(read.approval);
      // Checked on the way: a small file can name a long list of items thousands of times.
      items += read.approval.items?.length ?? 0;
      if (items > limits.cycleItems) {
        const place = found.placeOf(member);
        throw tooManyItems(limits, place.ref, place);
      }
    }
    yield draftOf(key, approvals, withoutRepeats(relationships));
  }
}

export function tooManyItems(limits: Limits, of: string | undefined, place: Place | undefined): ReadError {
  return pastLimit(limits, 'cycleItems', `the cycle of ${of} has too many items`, place);
}

function joinedTo<Key>(first: Key, found: FileApprovals<Key>, limits: Limits): Key[] {
  const group = new Set([first]);
  for (const member of group) {
    for (const neighbour of found.neighboursOf(member)) {
      if (group.add(neighbour).size <= limits.cycleApprovals) continue;
      const place = found.placeOf(first);
      throw pastLimit(
        limits,
        'cycleApprovals',
        `the cycle of ${place.ref} has ${group.size} approvals or more`,
        place,
      );
    }
  }
  return [...group];
}

/** Files give a cycle no name, so it is called after its topmost approval and what that approves. */
export function draftOf(
  key: string,
  approvals: readonly NotedApproval[],
  relationships: readonly Relationship[],
): FileCycle {
  const parts = new Set(
    relationships.filter(({ type }) => type === 'decomposition').map(({ related }) => related),
  );
  const top = approvals.find(({ id }) => !parts.has(id)) ?? approvals[0];
  const item = top?.items?.find(({ type }) => type === 'part_version') ?? top?.items?.[0];
  const what =
    item &&
    (item.id.startsWith(`${key}#`) ? item.type.replaceAll('_', ' ') : itemLabel(item).trim() || item.name);
  const title = [top?.purpose?.trim() || (top?.kind === 'concession' ? 'Concession' : 'Approval'), what]
    .filter(Boolean)
    .join(': ');
  return {
    id: `${key}-${approvals[0]?.id}`,
    title: title.slice(0, 200).toWellFormed(),
    approvals,
    relationships,
  };
}
