import { hash } from 'node:crypto';
import { approvalLabel, itemsNamedIn, type Cycle, type Rejection } from '../../cycle/cycle.js';
import { DEFAULT_PURPOSE_WORDS } from '../../cycle/purpose.js';
import { rejecterName, unsettledRejections, withdrawnNodes } from '../../cycle/status/rejections.js';
import { componentSteps, unplacedNodes } from '../../cycle/structure/bearing.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, sourcesOf, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { itemsInQuestion } from '../../cycle/turns/open-turns.js';
import type { Hold } from '../../hold/hold.js';
import { itemKey, type ItemRef } from '../../item.js';
import { latest, timeAt } from '../../time.js';
import { releaseRequests, type ReleaseRequest, type RequestFacts } from '../approvals/release-requests.js';
import { supersederOf } from '../files/restatements.js';

/** The most items for which one command publishes `hold.placed`. The holds on further items count all the same. */
const MAX_ANNOUNCED_ITEMS = 100;

/** The id of an implied hold encodes its item. The hold is not stored, and the item's cycles are where it is found again. */
function impliedHoldId(cycle: Cycle, node: ApprovalNode, { party, round }: Rejection, item: ItemRef): string {
  const digest = hash('sha256', JSON.stringify([cycle.id, node.id, party?.id, round])).slice(0, 12);
  const place = JSON.stringify([item.id.trim(), item.version?.trim() ?? '']);
  return `r-${digest}-${Buffer.from(place).toString('base64url')}`;
}

/** The item of an implied hold, from the hold's id. */
export function itemOfImpliedHold(holdId: string): ItemRef | undefined {
  const text = Buffer.from(/^r-[\da-f]{12}-([\w-]+)$/.exec(holdId)?.[1] ?? '', 'base64url').toString();
  try {
    const place: unknown = JSON.parse(text);
    const fields: readonly unknown[] = Array.isArray(place) ? place : [];
    const [id, version] = fields;
    return typeof id === 'string' && typeof version === 'string'
      ? { id, version: version || null }
      : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A rejection that no longer counts through its approval, because something was withdrawn, cancelled or superseded,
 * or the rejecter was replaced, goes on as a hold in the rejecter's name. The hold follows from the cycle itself, so there is no moment at which
 * the rejection is gone and the hold is not yet there.
 */
export function impliedHolds(
  { cycle, bearing, everBearing }: ReleaseRequest,
  { item, cycles }: RequestFacts,
): Hold[] {
  const withdrawn = withdrawnNodes(cycle);
  const unplaced = unplacedNodes(cycle);
  const componentsOf = (nodes: ReadonlySet<ApprovalNode>): Set<ApprovalNode> =>
    reachable(
      [...nodes].flatMap((node) => componentSteps(cycle, node, everBearing)),
      sourcesOf,
    );
  const counted = new Set([...bearing, ...componentsOf(bearing), ...(bearing.size > 0 ? unplaced : [])]);
  const isSetAside = (node: ApprovalNode): boolean => withdrawn.has(node) || !counted.has(node);
  return [...new Set([...everBearing, ...componentsOf(everBearing), ...unplaced])].flatMap((node) => {
    const rejections = unsettledRejections(cycle, node).filter(
      ({ isBypassed }) => isBypassed ?? isSetAside(node),
    );
    if (rejections.length === 0 || supersederOf(cycle, node, cycles)) return [];
    const approval = approvalAt(cycle.approvals, node);
    const placedAt =
      latest([...withdrawn].map((one) => approvalAt(cycle.approvals, one).statusAt)) ??
      cycle.createdAt ??
      timeAt(0);
    return rejections.map((rejection): Hold => ({
      id: impliedHoldId(cycle, node, rejection, item),
      item: { id: item.id.trim(), version: item.version?.trim() || null },
      reason: `${approvalLabel(approval)} was rejected${rejection.comment ? ` ("${rejection.comment.slice(0, 500).toWellFormed()}")` : ''}, and ${rejection.isBypassed ? 'the rejecter was then taken off it' : 'the request was then taken back'}`,
      cause: 'withdrawn_rejection',
      by: { id: rejection.party?.id ?? '', name: rejecterName(rejection) },
      placedAt,
      origin: { cycleId: cycle.id, approvalId: node.id, purpose: approval.purpose, rejection },
    }));
  });
}

/** The holds that a command has brought about in a cycle. */
export function newImpliedHolds(before: Cycle, after: Cycle): Hold[] {
  const rejected = structureOf(after).nodes.filter((node) => unsettledRejections(after, node).length > 0);
  if (rejected.length === 0) return [];
  const candidates = [
    ...rejected.flatMap((node) => itemsInQuestion(after, node, MAX_ANNOUNCED_ITEMS)),
    ...itemsNamedIn(after),
  ];
  const items = [...new Map(candidates.map((item) => [itemKey(item), item])).values()].slice(
    0,
    MAX_ANNOUNCED_ITEMS,
  );
  const holdsIn = (cycle: Cycle): Hold[] =>
    items.flatMap((item) => {
      const facts = { item, cycles: [cycle], purposes: DEFAULT_PURPOSE_WORDS };
      return releaseRequests(facts).flatMap((request) => impliedHolds(request, facts));
    });
  const known = new Set(holdsIn(before).map(({ id }) => id));
  return holdsIn(after).filter(({ id }) => !known.has(id));
}
