import type { Cycle } from '../../cycle/cycle.js';
import { approvalAt, type ApprovalNode } from '../../cycle/structure/structure.js';
import { endOf, startOf, type Time } from '../../time.js';
import { groundOn, type Ground } from '../ground.js';

/** An approval counts only from its valid date, and only within its period. */
export function validityGrounds(cycle: Cycle, node: ApprovalNode, at: Time): Ground[] {
  const { validDate, effectivity } = approvalAt(cycle.approvals, node).record ?? {};
  const open = (code: string, text: string): Ground[] => [
    groundOn(cycle, node, 'not_yet_approved', code, text),
  ];
  const notBefore = [validDate, effectivity?.from].find((from) => from && startOf(at) < startOf(from));
  if (notBefore) return open('not_yet_valid', `is valid only from ${notBefore}`);
  return effectivity?.to && startOf(at) > endOf(effectivity.to)
    ? open('expired', `was valid only until ${effectivity.to}: withdraw it once another approval replaces it`)
    : [];
}
