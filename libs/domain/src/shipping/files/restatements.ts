import type { Cycle } from '../../cycle/cycle.js';
import { unsettledRejections } from '../../cycle/status/rejections.js';
import { isDecided, isPositive, type Status } from '../../cycle/status/status.js';
import { structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { includesItem } from '../../item.js';
import { endOf, startOf, type Time } from '../../time.js';
import { isPlaceholderApproval } from '../approvals/placeholders.js';
import { groundOn, type Ground } from '../ground.js';
import { isPostdated } from './file-status-grounds.js';
import { statementsOf, type Statement } from './statements.js';

const statusOf = ({ approval }: Statement): Status =>
  approval.status === 'withdrawn' ? 'withdrawn' : approval.effectiveStatus;

const isBefore = (one: Time | null | undefined, other: Time | null | undefined): boolean =>
  !!one && !!other && endOf(one) < startOf(other);

/** True if `quality` has accepted the first statement's cycle since the second statement arrived or last changed here. */
function isAcceptedOver({ cycle }: Statement, other: Statement): boolean {
  const changedAt = other.approval.statusFromFile ? other.cycle.createdAt : other.date;
  return [other.cycle.createdAt, changedAt, other.cycle.accepted?.at ?? changedAt].every(
    (time) => !!cycle.accepted && !isBefore(cycle.accepted.at, time),
  );
}

/** What another statement of the same approval does to one that came from a file. Our own statements are never superseded. */
function effectOf(other: Statement, own: Statement): 'supersedes' | 'conflicts' | undefined {
  const isOurs = other.cycle.importId === null;
  if (own.cycle.importId === null || (isOurs && isBefore(own.cycle.createdAt, other.cycle.createdAt)))
    return undefined;
  // A file cannot approve for our own approvers, so an echo of our export adds nothing to what the cycle says here.
  if (isOurs && isPositive(statusOf(own))) return isAcceptedOver(own, other) ? undefined : 'supersedes';
  const [ownDate, otherDate] = [own, other].map((one) =>
    isPositive(statusOf(one)) && isPostdated(one.cycle, one.approval) ? null : one.date,
  );
  const isLater = isBefore(ownDate, otherDate);
  if (!isLater && ((!isOurs && isBefore(otherDate, ownDate)) || isAcceptedOver(own, other))) return undefined;
  if (isLater || isAcceptedOver(other, own)) return mayReplace(other, own) ? 'supersedes' : undefined;
  return statusOf(own) !== statusOf(other) && [own, other].some((one) => isPositive(statusOf(one)))
    ? 'conflicts'
    : undefined;
}

/** A rejection gives way only to what an approver or a file says about the very same items, never to a requester's change. */
function mayReplace({ approval: later }: Statement, { cycle, node, approval }: Statement): boolean {
  if (approval.effectiveStatus !== 'rejected' && unsettledRejections(cycle, node).length === 0) return true;
  const sameItems =
    approval.items.length === 0 || approval.items.some((item) => includesItem(later.items, item));
  return sameItems && !later.needsAcceptance && (later.statusFromFile || isDecided(later.status));
}

/** The later statement that takes the place of this approval, if there is one. */
export function supersederOf(
  cycle: Cycle,
  node: ApprovalNode,
  cycles: readonly Cycle[],
): Statement | undefined {
  if (cycle.importId === null) return undefined;
  const { own, others } = statementsOf(node, cycles);
  const superseders = others.filter((other) => own && effectOf(other, own) === 'supersedes');
  return superseders.find((other) => !isPositive(statusOf(other))) ?? superseders[0];
}

/** A step that another step still relies on holds the item if a later statement takes back its approval. */
export function supersededGrounds(cycle: Cycle, node: ApprovalNode, cycles: readonly Cycle[]): Ground[] {
  const later = supersederOf(cycle, node, cycles);
  if (!later || isPositive(statusOf(later))) return [];
  return [
    groundOn(
      cycle,
      node,
      'not_yet_approved',
      'superseded',
      `is superseded by a later statement, in which it is ${statusOf(later).replaceAll('_', ' ')}`,
    ),
  ];
}

/** Two statements of one approval that differ, where their dates do not say which is the later. */
export function conflictGrounds(
  cycle: Cycle,
  nodes: Iterable<ApprovalNode>,
  cycles: readonly Cycle[],
): Ground[] {
  if (cycle.importId === null) return [];
  return [...nodes].flatMap((node) => {
    const { own, others } = statementsOf(node, cycles);
    const isCurrent = (one: Statement): boolean => !supersederOf(one.cycle, one.node, cycles);
    if (
      !own ||
      !others.some((other) => effectOf(other, own) === 'conflicts' && isCurrent(other)) ||
      !isCurrent(own)
    )
      return [];
    const text = `is ${statusOf(own).replaceAll('_', ' ')} in this file, which another statement of it contradicts, and their dates do not settle which stands. A quality user can accept one of the cycles`;
    return [groundOn(cycle, node, 'not_yet_approved', 'conflicting_statements', text)];
  });
}

/** The ids of the cycles whose statements have taken the place of any of this cycle's. */
export function supersedingCycleIds(cycle: Cycle, cycles: readonly Cycle[]): string[] {
  return [
    ...new Set(structureOf(cycle).nodes.flatMap((node) => supersederOf(cycle, node, cycles)?.cycle.id ?? [])),
  ];
}

/** Item ids by which the cycles can be found that may state these imported approvals again. */
export function restatableItemIds(cycles: readonly Cycle[]): string[] {
  const approvals = cycles.filter(({ importId }) => importId !== null).flatMap((cycle) => cycle.approvals);
  return [
    ...new Set(
      approvals
        .filter((one) => !isPlaceholderApproval(one))
        .flatMap(({ items }) => items.slice(0, 10).map(({ id }) => id)),
    ),
  ];
}
