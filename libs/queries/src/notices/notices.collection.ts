import type { Notice } from '#contracts';
import { defineCollection, type StoredDocument } from '#database';
import type { TurnRef } from '#domain';

/** Something to tell one user. Its id comes from its cause, so it is recorded once however often that is seen. */
export interface NewNotice extends Omit<Notice, 'sequence' | 'at'> {
  readonly userId: string;
  /** The turn that it is about. It is not mailed once that has ended. */
  readonly turn?: TurnRef;
  /** The sequence of the notice that this one ends. It is mailed only if that was mailed before it. */
  readonly follows?: number;
}

export interface NoticeDoc extends StoredDocument, Omit<NewNotice, 'id'> {
  sequence: number;
  at: string;
  expiresAt: Date;
}

export const NOTICES = defineCollection<NoticeDoc>('notices');
