import { isDeepStrictEqual } from 'node:util';
import { itemLabel, withoutRepeats, type Relationship } from '#domain';
import { limitError, type Place, type ReadError } from '#part21';
import type { Limits } from './limits.js';
import type { FileCycle, FileApproval, ReadContext } from './read-context.js';

/** A file's approvals and what joins them. `Key` is whatever the format's reader knows an approval by. */
export interface FileApprovals<Key> {
  /** In the order of the file. */
  keys(): Iterable<Key>;
  neighboursOf(key: Key): readonly Key[];
  placeOf(key: Key): Place;
  read(key: Key): { approval: FileApproval; relationships: readonly Relationship[] };
}

/** A `Map`, or something like one that takes less memory. */
interface Positions<Key> {
  get(key: Key): number | undefined;
  set(key: Key, position: number): unknown;
}

const VISITED = 0;

/** Splits a file's approvals into cycles, which are those that relationships join, and reads one at a time. */
export function* splitIntoCycles<Key>(
  source: FileApprovals<Key>,
  { key, limits }: ReadContext,
  positions: Positions<Key>,
): Generator<FileCycle> {
  let count = 0;
  for (const one of source.keys()) positions.set(one, ++count);
  const positionOf = (one: Key): number => positions.get(one) ?? VISITED;
  for (const first of source.keys()) {
    if (positionOf(first) === VISITED) continue;
    const group = connectedApprovals(first, source, limits);
    const approvals: FileApproval[] = [];
    const relationships: Relationship[] = [];
    let items = 0;
    for (const member of group.sort((one, other) => positionOf(one) - positionOf(other))) {
      positions.set(member, VISITED);
      const read = source.read(member);
      for (const relationship of read.relationships) relationships.push(relationship);
      // In our hierarchy form each sign-off repeats its whole's items. That list is held, and counted, once.
      const before = approvals.at(-1)?.items;
      if (read.approval.metadata !== undefined && isDeepStrictEqual(read.approval.items, before)) {
        approvals.push({ ...read.approval, items: before });
        continue;
      }
      approvals.push(read.approval);
      // Checked on the way: a small file can name a long list of items thousands of times.
      items += read.approval.items?.length ?? 0;
      if (items > limits.cycleItems) {
        const place = source.placeOf(member);
        throw tooManyItemsError(limits, place.ref, place);
      }
    }
    yield createDraft(key, approvals, withoutRepeats(relationships));
  }
}

export function tooManyItemsError(
  limits: Limits,
  of: string | undefined,
  place: Place | undefined,
): ReadError {
  return limitError(limits, 'cycleItems', `the cycle of ${of} has too many items`, place);
}

function connectedApprovals<Key>(first: Key, source: FileApprovals<Key>, limits: Limits): Key[] {
  const group = new Set([first]);
  for (const member of group) {
    for (const neighbour of source.neighboursOf(member)) {
      if (group.add(neighbour).size <= limits.cycleApprovals) continue;
      const place = source.placeOf(first);
      throw limitError(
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
export function createDraft(
  key: string,
  approvals: readonly FileApproval[],
  relationships: readonly Relationship[],
): FileCycle {
  const children = new Set(
    relationships.filter(({ type }) => type === 'decomposition').map(({ related }) => related),
  );
  const top = approvals.find(({ id }) => !children.has(id)) ?? approvals[0];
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
