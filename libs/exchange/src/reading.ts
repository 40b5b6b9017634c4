import {
  itemLabel,
  reachable,
  withoutRepeats,
  type ApprovalDraft,
  type Classes,
  type CycleDraft,
  type PropertyDraft,
  type Relationship,
} from '#domain';
import { pastLimit, type Place, type Warn } from '#part21';
import type { Limits } from './limits.js';

/** What the reader of any format works with. */
export interface Reading {
  /** Starts the ids of the file's cycles, and of items that have none of their own. */
  readonly key: string;
  readonly limits: Limits;
  readonly classes: Classes;
  readonly warn: Warn;
}

/** `note` is the text of Countersign's own note on it, if the file has one. */
export interface NotedApproval extends ApprovalDraft {
  readonly note?: string;
}

export interface FileCycle extends CycleDraft {
  readonly approvals: readonly NotedApproval[];
}

export interface FileProperty extends PropertyDraft {
  readonly note?: string;
  readonly place: Place;
}

/** Adds to a list in a map. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Splits a file's approvals into cycles: those that relationships join, each in the order given. */
export function* joinedGroups<Id>(
  ids: readonly Id[],
  neighboursOf: (id: Id) => readonly Id[],
): Generator<Id[]> {
  const places = new Map(ids.map((id, place) => [id, place]));
  for (const id of ids) {
    if (!places.has(id)) continue;
    const group = [...reachable([id], neighboursOf)].sort(
      (one, other) => (places.get(one) ?? 0) - (places.get(other) ?? 0),
    );
    for (const member of group) places.delete(member);
    yield group;
  }
}

/** The same for a format whose relationships are all at hand. `read` is called for one cycle's approvals at a time. */
export function* cyclesAmong<Found extends { place: Place }>(
  approvals: ReadonlyMap<string, Found>,
  relationships: readonly Relationship[],
  { key, limits }: Reading,
  read: (found: Found, id: string) => NotedApproval,
): Generator<FileCycle> {
  const links = new Map<string, Relationship[]>();
  for (const link of relationships) for (const end of [link.relating, link.related]) append(links, end, link);
  for (const ids of joinedGroups([...approvals.keys()], (id) =>
    (links.get(id) ?? []).flatMap(({ relating, related }) => [relating, related]),
  )) {
    const found = ids.flatMap((id) => [approvals.get(id)].flatMap((one) => (one ? [{ one, id }] : [])));
    if (ids.length > limits.cycleApprovals)
      throw pastLimit(limits, 'cycleApprovals', `a cycle has ${ids.length} approvals`, found[0]?.one.place);
    yield draftOf(
      key,
      found.map(({ one, id }) => read(one, id)),
      withoutRepeats(ids.flatMap((id) => links.get(id) ?? [])),
    );
  }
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
