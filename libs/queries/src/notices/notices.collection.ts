import type { Notice } from '#contracts';
import { defineCollection, type StoredDocument } from '#database';
import type { TurnRef } from '#domain';

/** A notice for one user. Its id derives from its cause, so a repeated event records it only once. */
export interface NewNotice extends Omit<Notice, 'sequence' | 'at'> {
  readonly userId: string;
  /** The turn that the notice is about. The notice is not mailed once the turn has ended. */
  readonly turn?: TurnRef;
  /**
   * The sequence of the notice that this one cancels. This one is mailed only if an earlier mail covered that
   * notice.
   */
  readonly follows?: number;
}

export interface NoticeDoc extends StoredDocument, Omit<NewNotice, 'id'> {
  sequence: number;
  at: string;
  expiresAt: Date;
}

export const NOTICES = defineCollection<NoticeDoc>('notices');
