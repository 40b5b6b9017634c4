import { isDeepStrictEqual } from 'node:util';
import { itemLabel, withoutRepeats, type Relationship } from '#domain';
import { limitError, type Place, type ReadError } from '#part21';
import type { Limits } from './limits.js';
import type { FileCycle, FileApproval, ReadContext } from './read-context.js';

/** A file's approvals and their relationships. `Key` is how the format's reader identifies an approval. */
export interface FileApprovals<Key> {
  /** In the order of the file. */
  keys(): Iterable<Key>;
  neighboursOf(key: Key): readonly Key[];
  placeOf(key: Key): Place;
  read(key: Key): { approval: FileApproval; relationships: readonly Relationship[] };
}

/** The position of each approval in the file: a `Map`, or an `IdMap`, which takes less memory. */
interface Positions<Key> {
  get(key: Key): number | undefined;
  set(key: Key, position: number): unknown;
}

const VISITED = 0;

/** Splits a file's approvals into cycles, and reads one cycle at a time. A cycle is a set of related approvals. */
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
      // In hierarchy form each child approval repeats its parent's items. The list is stored and counted once.
      const before = approvals.at(-1)?.items;
      if (read.approval.metadata !== undefined && isDeepStrictEqual(read.approval.items, before)) {
        approvals.push({ ...read.approval, items: before });
        continue;
      }
      approvals.push(read.approval);
      // Checked while reading, because a small file can refer to a long list of items thousands of times.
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

/** Builds a cycle draft. Files give a cycle no title, so it is made from the root approval's purpose and item. */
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
