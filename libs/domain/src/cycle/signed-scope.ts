import { includesItem, itemKey, itemLabel } from '../item.js';
import { refuse, type Refusal } from '../refusal.js';
import { approvalLabel, type Approval, type Cycle } from './cycle.js';
import { reachable } from './graph.js';
import { isPositive } from './status.js';
import { approvalAt, structureOf, type Node } from './structure.js';

/** Adding to a cycle must not make a signature say what its signer was never asked, nor do away with a rejection. */
export function checkSignedScope(before: Cycle, after: Cycle): Refusal | undefined {
  for (const [index, approval] of before.approvals.entries()) {
    const flaw =
      (isSigned(approval) ? widened(before, after, index) : undefined) ??
      (approval.effectiveStatus === 'rejected'
        ? (overruledInAdvance(before, after, index) ?? hidden(before, after, index))
        : undefined);
    if (flaw) return refuse('already_signed', `${approvalLabel(approval)} ${flaw}`);
  }
  return undefined;
}

function isSigned({ status, approvers }: Approval): boolean {
  return isPositive(status) || approvers.some(({ signature }) => signature);
}

/** The approval at `index`, and all that can be reached from it. An addition moves no approval from its index. */
function reached(cycle: Cycle, index: number, next: (node: Node) => readonly Node[]): Approval[] {
  return [...reachable(structureOf(cycle).nodes.slice(index, index + 1), next)].map((node) =>
    approvalAt(cycle.approvals, node),
  );
}

/** A new whole would release its items, or grant its terms, on signatures that were given for something else. */
function widened(before: Cycle, after: Cycle, index: number): string | undefined {
  const upwards = ({ parents, outranked }: Node): Node[] => [...parents, ...outranked];
  const earlier = reached(before, index, upwards);
  const ids = new Set(earlier.map(({ id }) => id));
  const gained = reached(after, index, upwards).filter(({ id }) => !ids.has(id));
  if (gained.length === 0) return undefined;
  const concession = gained.find(({ kind }) => kind === 'concession');
  if (concession) return `was not signed for the concession ${approvalLabel(concession)}: reopen it first`;
  const released = new Set(
    earlier.flatMap(({ kind, items }) => (kind === 'approval' ? items.map(itemKey) : [])),
  );
  const stranger = gained.flatMap(({ items }) => items).find((item) => !released.has(itemKey(item)));
  if (!stranger) return undefined;
  const what = earlier.some(({ items }) => includesItem(items, stranger)) ? 'the release of ' : '';
  return `was not signed for ${what}${itemLabel(stranger)}: reopen it first`;
}

/** Only someone who knows that they are deciding an appeal may reverse a rejection. */
function overruledInAdvance(before: Cycle, after: Cycle, index: number): string | undefined {
  const known = new Set(structureOf(before).nodes[index]?.outrankers.map(({ id }) => id));
  const signed = structureOf(after)
    .nodes[index]?.outrankers.filter(({ id }) => !known.has(id))
    .flatMap((node) => reached(after, node.index, ({ parts, outrankers }) => [...parts, ...outrankers]))
    .find(
      ({ status, approvers }) =>
        isPositive(status) || approvers.some(({ signature }) => signature && signature.decision !== 'reject'),
    );
  return (
    signed && `is rejected, and ${approvalLabel(signed)} was not signed to overrule that: reopen it first`
  );
}

/** An item goes by topmost approvals, so a rejection would stop counting under a whole that does not name it. */
function hidden(before: Cycle, after: Cycle, index: number): string | undefined {
  const node = structureOf(before).nodes[index];
  const approval = before.approvals[index];
  if (node?.parents.length !== 0 || approval?.kind !== 'approval' || approval.status === 'withdrawn')
    return undefined;
  const { byId } = structureOf(after);
  const named = new Set(
    reached(after, index, ({ parents }) => parents)
      .filter(
        ({ id, kind, status }) =>
          kind === 'approval' && status !== 'withdrawn' && !byId.get(id)?.parents.length,
      )
      .flatMap(({ items }) => items.map(itemKey)),
  );
  const lost = approval.items.find((item) => !named.has(itemKey(item)));
  return lost && `is rejected, and would no longer count for ${itemLabel(lost)}: name that item on its whole`;
}
