import type { Actor, Refusal, Time } from '#domain';
import { sha256 } from '#runtime';

/** What one command did, or why it was refused. */
export interface EntryBody<Command = { readonly type: string }> {
  readonly at: Time;
  readonly actor: Actor;
  /** The `id` of the message that carried the command. */
  readonly causationId: string;
  /** The aggregate's version after the command. */
  readonly version: number;
  readonly command: Command;
  readonly refusal?: Refusal;
  readonly events: readonly { readonly type: string; readonly data: object }[];
  readonly fingerprint?: string;
}

/** The sequence and hash of an aggregate's latest history entry. */
export interface HistoryHead {
  readonly sequence: number;
  readonly hash: string;
}

export const NO_HISTORY: HistoryHead = { sequence: 0, hash: '' };

/** A history entry, with its position in the hash chain. */
export interface HistoryEntry<Command = EntryBody['command']> extends HistoryHead {
  /** Derived from the causing message, so a second entry for the same message cannot be stored. */
  readonly id: string;
  /** The id of the aggregate, such as a cycle or a property. */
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

/**
 * Builds the entry that follows `head`. A null `head` means that the aggregate does not exist: the entry is then
 * a refusal outside any chain, at sequence 0.
 */
export function chainEntry<Command>(
  id: string,
  key: string,
  head: HistoryHead | null,
  entry: EntryBody<Command>,
): HistoryEntry<Command> {
  const [sequence, body] = [head ? head.sequence + 1 : 0, JSON.stringify(entry)];
  return { id, key, sequence, body, hash: chainHash(head?.hash ?? '', { id, key, sequence, body }), entry };
}
