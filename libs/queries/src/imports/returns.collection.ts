import { defineCollection, type StoredDocument } from '#database';
import type { Returned } from '#domain';

export interface ReturnDoc extends StoredDocument {
  importId: string;
  cycleId: string;
  returned: Returned;
}

export const RETURNS = defineCollection<ReturnDoc>('returns');
