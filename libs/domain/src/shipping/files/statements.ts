import { hash } from 'node:crypto';
import { itemsNamedIn, type Approval, type Cycle } from '../../cycle/cycle.js';
import { plainWords } from '../../cycle/purpose.js';
import { verdictOf } from '../../cycle/status/roll-up.js';
import { isPositive } from '../../cycle/status/status.js';
import { reachable } from '../../cycle/structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../../cycle/structure/structure.js';
import { nearestItems } from '../../cycle/turns/open-turns.js';
import { includesItem, similarityKey, type Item } from '../../item.js';
import { endOf, latest, startOf, type Time } from '../../time.js';
import { isPlaceholderApproval } from '../approvals/placeholders.js';

/** One cycle's word on an approval, which another cycle may state too. */
export interface Statement {
  readonly cycle: Cycle;
  readonly node: ApprovalNode;
  readonly approval: Approval;
  /** When it got its status, if that is known. */
  readonly date: Time | null;
}

interface Indexed extends Statement {
  /** Its items, or those that it is asked about. */
  readonly itemKeys: ReadonlySet<string>;
  /** The names of its approvers, or else of its descendants' approvers. Party ids differ between systems. */
  readonly approverNames: ReadonlySet<string>;
  readonly keys: readonly string[];
}

interface Index {
  readonly byNode: Map<ApprovalNode, Indexed>;
  readonly byKey: Map<string, Indexed[]>;
}

/** How many of an approval's items are used to find statements that match it only loosely. */
const MAX_ITEM_KEYS = 10;

const indexes = new WeakMap<readonly Cycle[], Index>();

/**
 * The statement of an approval, and the other statements of the same approval: those with the same identifier and an
 * item in common, or else with the same items, purpose and approvers. At least one of any two comes from a file.
 */
export function statementsOf(
  node: ApprovalNode,
  cycles: readonly Cycle[],
): { own?: Statement; others: Statement[] } {
  const index = indexes.get(cycles) ?? indexOf(cycles);
  indexes.set(cycles, index);
  const own = index.byNode.get(node);
  if (!own) return { others: [] };
  const candidates = new Set(own.keys.flatMap((key) => index.byKey.get(key) ?? []));
  return {
    own,
    others: [...candidates].filter(
      (other) =>
        other.cycle.importId !== own.cycle.importId &&
        (isSameApproval(own, other) || mayTakeBack(own, other) || mayTakeBack(other, own)),
    ),
  };
}

function indexOf(cycles: readonly Cycle[]): Index {
  const index: Index = { byNode: new Map(), byKey: new Map() };
  if (new Set(cycles.map(({ importId }) => importId)).size < 2) return index;
  for (const cycle of cycles) {
    const keysOf = memoizedItemKeys(cycle);
    for (const node of structureOf(cycle).nodes) {
      const approval = approvalAt(cycle.approvals, node);
      if (isPlaceholderApproval(approval)) continue;
      const { itemKeys, digest } = keysOf(approval);
      const identifiers = (approval.record?.identifiers ?? []).map(({ id }) => `id ${similarityKey(id)}`);
      const ownItems =
        approval.items.length > 0 ? [...itemKeys].slice(0, MAX_ITEM_KEYS).map((key) => `item ${key}`) : [];
      const keys = [
        ...identifiers,
        ...ownItems,
        `${approval.kind} ${approval.items.length > 0} ${digest} ${plainWords(approval.purpose)}`,
      ];
      const date =
        approval.statusAt ?? latest(approval.approvers.map(({ signature }) => signature?.signedAt ?? null));
      const statement = {
        cycle,
        node,
        approval,
        date,
        itemKeys,
        approverNames: approverNamesOf(cycle, node),
        keys,
      };
      index.byNode.set(node, statement);
      for (const key of keys) if (!index.byKey.get(key)?.push(statement)) index.byKey.set(key, [statement]);
    }
  }
  return index;
}

/** Works out the keys of each list of items once, since thousands of steps can share one list. */
function memoizedItemKeys(cycle: Cycle): (approval: Approval) => { itemKeys: Set<string>; digest: string } {
  const known = new Map<readonly Item[], { itemKeys: Set<string>; digest: string }>();
  const all = itemsNamedIn(cycle);
  return (approval) => {
    const [items = all] = nearestItems(cycle, approval);
    const cached = known.get(items);
    if (cached) return cached;
    const itemKeys = new Set(
      items.map(({ id, version }) => JSON.stringify([similarityKey(id), similarityKey(version ?? '')])),
    );
    const keys = { itemKeys, digest: hash('sha1', [...itemKeys].sort().join()) };
    known.set(items, keys);
    return keys;
  };
}

function approverNamesOf(cycle: Cycle, node: ApprovalNode): Set<string> {
  const namesAt = (one: ApprovalNode): readonly string[] => {
    const { approvers, firstApprovers } = approvalAt(cycle.approvals, one);
    const names = approvers.map(({ party }) => party.name);
    // Our own approval may have been exported with either set of approvers.
    return cycle.importId === null ? [...(firstApprovers ?? []), ...names] : (firstApprovers ?? names);
  };
  const nodes = reachable([node], (one) => (namesAt(one).length > 0 ? [] : one.children));
  return new Set([...nodes].flatMap(namesAt).map(plainWords));
}

function isSameApproval(one: Indexed, other: Indexed): boolean {
  const sameIdentifier = one.approval.record?.identifiers.some(({ id, owner }) =>
    other.approval.record?.identifiers.some(
      (their) =>
        similarityKey(their.id) === similarityKey(id) &&
        (!owner || !their.owner || plainWords(owner) === plainWords(their.owner)),
    ),
  );
  if (sameIdentifier) return [...one.itemKeys].some((key) => other.itemKeys.has(key));
  if (one.keys.at(-1) !== other.keys.at(-1)) return false;
  const common = [...one.approverNames].filter((name) => other.approverNames.has(name)).length;
  if (common === one.approverNames.size && common === other.approverNames.size) return true;
  // An old export of ours may have other approvers than the cycle has now. That must not let it pass for a new approval.
  const fromFile = [one, other].filter(({ cycle }) => cycle.importId !== null);
  return (
    common > 0 &&
    fromFile.length === 1 &&
    fromFile.every(({ approval }) => isPositive(approval.effectiveStatus))
  );
}

/**
 * True if a withdrawal may well be of a file's positive approval, though the two differ a little. A partner's
 * withdrawal may leave out the purpose or the approvers, and an echo of our own export may have been edited.
 */
function mayTakeBack(withdrawal: Indexed, stated: Indexed): boolean {
  const [{ approval: gone, cycle }, { approval }] = [withdrawal, stated];
  if (gone.status !== 'withdrawn' || stated.cycle.importId === null || !isPositive(approval.effectiveStatus))
    return false;
  if (
    gone.kind !== approval.kind ||
    !approval.items.slice(0, MAX_ITEM_KEYS).some((item) => includesItem(gone.items, item))
  )
    return false;
  if ([gone, approval].every(({ record }) => record?.identifiers.length)) return false;
  const samePurpose =
    !gone.purpose?.trim() ||
    !approval.purpose?.trim() ||
    plainWords(gone.purpose) === plainWords(approval.purpose);
  const sameApprover =
    [withdrawal, stated].some(({ approverNames }) => approverNames.size === 0) ||
    [...withdrawal.approverNames].some((name) => stated.approverNames.has(name));
  if (cycle.importId !== null) return samePurpose && sameApprover;
  const wasSigned = [...reachable([withdrawal.node], ({ children }) => children)].some((node) =>
    isPositive(verdictOf(approvalAt(cycle.approvals, node))),
  );
  const isNewer = !!stated.date && !!withdrawal.date && startOf(stated.date) > endOf(withdrawal.date);
  return wasSigned && !isNewer && (samePurpose || sameApprover);
}
