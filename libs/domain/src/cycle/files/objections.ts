import { itemKey, type Item } from '../../item.js';
import { listed } from '../../refusal.js';
import type { Approval, Cycle } from '../cycle.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, structureOf, type ApprovalNode } from '../structure/structure.js';
import { nearestItems } from '../turns/open-turns.js';
import { isDoubtfulStatus } from './doubtful-status.js';
import type { Returned, ReturnedApproval } from './returned.js';

/** A "no" in a returned file that the stored cycle does not have: a rejection, a withdrawal or a failed condition. */
export interface Objection {
  readonly approvalId: string;
  readonly purpose: string | null;
  /** The items to put on hold. */
  readonly items: readonly Item[];
  /** Who said no. Null unless the file names exactly one party. */
  readonly party: { readonly id: string; readonly name: string } | null;
  /** Continues the sentence "the approval ...". */
  readonly text: string;
}

type Statement = Pick<Objection, 'party' | 'text'>;

/** The objections in a returned file, one for each approval at most. Changed terms do not make a "no" count less. */
export function objectionsIn(cycle: Cycle, returned: Returned): Objection[] {
  const { byId } = structureOf(cycle);
  const objections = returned.approvals.flatMap((draft): Objection[] => {
    const node = byId.get(draft.id);
    const approval = node && approvalAt(cycle.approvals, node);
    const statements = statementsIn(draft, approval);
    const [first] = statements;
    if (!first) return [];
    return [
      {
        approvalId: draft.id,
        purpose: approval?.purpose ?? null,
        items: itemsConcerned(cycle, node, draft.items ?? []),
        party: statements.every(({ party }) => party?.id === first.party?.id) ? first.party : null,
        text: listed(statements.map(({ text }) => text)),
      },
    ];
  });
  const byApproval = new Map(objections.map((objection) => [objection.approvalId, objection]));
  // A parent that is rejected because of a child adds nothing, and its hold would have no party who could lift it.
  const followsFromChild = ({ approvalId, party, items, text }: Objection): boolean => {
    if (party || text !== IS_REJECTED) return false;
    const below = reachable(byId.get(approvalId)?.children ?? [], ({ children }) => children);
    const held = new Set([...below].flatMap(({ id }) => byApproval.get(id)?.items ?? []).map(itemKey));
    return items.every((item) => held.has(itemKey(item))) && held.size > 0;
  };
  return objections.filter((objection) => !followsFromChild(objection));
}

const IS_REJECTED = 'is rejected';

function statementsIn(draft: ReturnedApproval, approval: Approval | undefined): Statement[] {
  const rejections = newRejectionsIn(draft, approval);
  return [
    ...rejections,
    ...(rejections.length > 0 && draft.status === 'rejected' ? [] : newStatusIn(draft, approval)),
    ...(draft.retractions ?? []).map(({ party, name, status }) => ({
      party: { id: party, name },
      text: `has the status '${status}' for ${name}`,
    })),
    ...(draft.failedConditions ?? []).map((text) => ({ party: null, text: `fails its condition "${text}"` })),
  ];
}

function newRejectionsIn(draft: ReturnedApproval, approval: Approval | undefined): Statement[] {
  return draft.signatures.flatMap(({ party, name, decision, signedAt }) => {
    if (decision !== 'reject' || draft.exportedRefusal?.rejectedBy.includes(party)) return [];
    const known = approval?.approvers.find((approver) => approver.party.id === party)?.signature;
    // The date of an approving signature reads as a rejection once someone else has changed the status.
    if (known && (known.decision === 'reject' || known.signedAt === signedAt)) return [];
    return [{ party: { id: party, name }, text: `is rejected by ${name}` }];
  });
}

function newStatusIn(
  { status, statusText, exportedRefusal }: ReturnedApproval,
  approval: Approval | undefined,
): Statement[] {
  if (isDoubtfulStatus(statusText)) return [{ party: null, text: `has the status '${statusText}'` }];
  const isNew = status !== exportedRefusal?.status && status !== approval?.status;
  if (!isNew || (status !== 'rejected' && status !== 'withdrawn')) return [];
  return [{ party: null, text: status === 'rejected' ? IS_REJECTED : 'is withdrawn' }];
}

/** An approval's own or inherited items, here and in the file. One that has none concerns every item of its cycle. */
function itemsConcerned(cycle: Cycle, node: ApprovalNode | undefined, inFile: readonly Item[]): Item[] {
  const here = node ? [...nearestItems(cycle, approvalAt(cycle.approvals, node))].flat() : [];
  const own =
    here.length > 0 || (!node && inFile.length > 0) ? here : cycle.approvals.flatMap(({ items }) => items);
  return [...new Map([...inFile, ...own].map((item) => [itemKey(item), item])).values()];
}
