import type { InboxEntry } from '#contracts';
import { usePages, type Paged } from '../api/queries.js';
import { nameOf } from '../ui/text.js';

export type Turn = Omit<InboxEntry, 'since' | 'dueAt' | 'role'>;

export function useInbox(): Paged<InboxEntry> {
  return usePages('getInbox', {}, { refetchInterval: 60_000 });
}

export function nameOfTurn({ title, approvalId, purpose }: Turn): string {
  const name = nameOf({ id: approvalId, purpose });
  return title.startsWith(name) ? title : `${name} · ${title}`;
}
