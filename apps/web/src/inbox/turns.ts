import type { InboxEntry } from '#contracts';
import { usePagedQuery, type PagedQuery } from '../api/queries.js';
import { nameOf } from '../ui/text.js';

export type Turn = Omit<InboxEntry, 'since' | 'dueAt' | 'role'>;

export function useInbox(): PagedQuery<InboxEntry> {
  return usePagedQuery('getInbox', {}, { refetchInterval: 60_000 });
}

export function nameOfTurn({ title, approvalId, purpose }: Turn): string {
  const name = nameOf({ id: approvalId, purpose });
  return title.startsWith(name) ? title : `${name} · ${title}`;
}
