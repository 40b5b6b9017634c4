import type { Actor, Refusal, Time } from '#domain';
import { sha256 } from '#runtime';

/** What one command did, or why it was refused. */
export interface EntryBody<Command = { readonly type: string }> {
  readonly at: Time;
  readonly actor: Actor;
  /** The `id` of the message that asked for it. */
  readonly causationId: string;
  /** The version of its subject afterwards. */
  readonly version: number;
  readonly command: Command;
  readonly refusal?: Refusal;
  readonly events: readonly { readonly type: string; readonly data: object }[];
  readonly fingerprint?: string;
}

/** The end of one subject's history. */
export interface HistoryHead {
  readonly sequence: number;
  readonly hash: string;
}

export const NO_HISTORY: HistoryHead = { sequence: 0, hash: '' };

/** An entry in its place in a history. */
export interface HistoryEntry<Command = EntryBody['command']> extends HistoryHead {
  /** Derived from the causing message, so a second entry for the same message cannot be stored. */
  readonly id: string;
  /** The cycle or the property. */
  readonly key: string;
  /** The entry as JSON. It is stored as text, so that the hash is of exactly the bytes that are kept. */
  readonly body: string;
  readonly entry: EntryBody<Command>;
  readonly importId?: string;
}

export function chainHash(
  previous: string,
  { id, key, sequence, body }: Pick<HistoryEntry, 'id' | 'key' | 'sequence' | 'body'>,
): string {
  return sha256(`${previous}\n${id}\n${key}\n${sequence}\n${body}`);
}

/** With no `head` the subject does not exist: the entry, a refusal, stands alone at sequence 0. */
export function chainEntry<Command>(
  id: string,
  key: string,
  head: HistoryHead | null,
  entry: EntryBody<Command>,
): HistoryEntry<Command> {
  const [sequence, body] = [head ? head.sequence + 1 : 0, JSON.stringify(entry)];
  return { id, key, sequence, body, hash: chainHash(head?.hash ?? '', { id, key, sequence, body }), entry };
}
