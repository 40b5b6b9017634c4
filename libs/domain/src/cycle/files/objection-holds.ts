import { hash } from 'node:crypto';
import type { PlaceHold } from '../../hold/hold.js';
import type { Time } from '../../time.js';
import { approvalIn, approvalLabel, type Cycle } from '../cycle.js';
import { objectionsIn } from './objections.js';
import type { Returned } from './returned.js';

/**
 * The holds that the objections in a returned file become. An id depends only on the import, the approval and the
 * item, so that the import and a later merge place each hold once.
 */
export function holdsForObjections(
  cycle: Cycle,
  returned: Returned,
  importId: string,
  now: Time,
): PlaceHold['hold'][] {
  return objectionsIn(cycle, returned).flatMap(({ approvalId, purpose, items, party, text }) => {
    const approval = approvalIn(cycle, approvalId);
    const rejection = {
      party: party && { ...party, organization: null },
      round: approval?.round ?? 1,
      signedAt: null,
      recordedAt: now,
    };
    const reason = `${approval ? approvalLabel(approval) : `'${approvalId}'`} ${text} in a returned file`;
    return items.map(({ id, version }) => ({
      id: `f-${hash('sha256', JSON.stringify([importId, cycle.id, approvalId, id, version ?? ''])).slice(0, 24)}`,
      item: { id: id.trim(), version: version?.trim() || null },
      reason: reason.slice(0, 1000).toWellFormed(),
      cause: 'returned_file',
      by: party ?? { id: '', name: 'a partner' },
      origin: { cycleId: cycle.id, approvalId, purpose, rejection },
    }));
  });
}
