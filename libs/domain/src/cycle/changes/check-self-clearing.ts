import { refuse, type Refusal } from '../../refusal.js';
import { isApprovedStop } from '../../shipping/approvals/release-grounds.js';
import { isUsedOverruler } from '../../shipping/approvals/vetoes.js';
import { actsAsQuality, type Actor, type Command, type SignOff } from '../commands.js';
import { approvalIn, approvalLabel, type Cycle } from '../cycle.js';
import type { DecisionContext } from '../decide.js';
import { DEFAULT_PURPOSE_WORDS, type PurposeWords } from '../purpose.js';
import { unsettledRejections, withdrawnNodes } from '../status/rejections.js';
import { isDecided, isPositive } from '../status/status.js';
import { reachable } from '../structure/graph.js';
import { approvalAt, nodeOf, structureOf, type ApprovalNode } from '../structure/structure.js';

/**
 * Refuses a change that would approve something with no signature, where that clears the requester's own work: under
 * separation of duties, or after someone has rejected it. For example, removing the last approver who has not
 * signed would approve the step. A `quality` user may do that, and gives a reason for a removal.
 */
export function checkSelfClearing(
  before: Cycle,
  after: Cycle,
  command: Command,
  { actor, purposes = DEFAULT_PURPOSE_WORDS }: Pick<DecisionContext, 'actor' | 'purposes'>,
): Refusal | undefined {
  if (command.type === 'sign-off') return checkOwnAppeal(before, after, command, actor);
  const lifted =
    actsAsQuality(actor) || ['review', 'use', 'evaluate'].includes(command.type)
      ? undefined
      : checkStopLifted(before, after, purposes);
  if (lifted) return lifted;
  if (command.type === 'reopen' && !actsAsQuality(actor))
    return checkRevival(before, after, command.approvalId);
  if (!['remove-approver', 'reassign', 'extend', 'withdraw', 'recompute'].includes(command.type))
    return undefined;
  const cleared = clearedNodes(before, after);
  const rejected = cleared.find((node) => unsettledRejections(before, node).length > 0);
  // Withdrawing a veto restores the status beneath it, and the veto's rejection goes on as a hold.
  const clearsStep =
    command.type === 'withdraw'
      ? !isPositive(before.status) && isPositive(after.status) && hasOpenQuestion(before, command.approvalId)
      : cleared.length > 0;
  const breaksSeparation = before.separationOfDuties && (clearsStep || makesVeto(before, after));
  if (!rejected && !breaksSeparation) return undefined;
  if (actsAsQuality(actor))
    return command.type === 'remove-approver' && !command.reason?.trim()
      ? refuse('reason_required', 'removing this approver approves the step without them: give a reason')
      : undefined;
  return rejected
    ? refuse(
        'forbidden',
        `${approvalLabel(approvalAt(before.approvals, rejected))} was rejected, and this change would approve it with no new signature: only a quality user may make it`,
      )
    : refuse(
        'separation_of_duties',
        'this change would approve without a signature that was asked for: only a quality user may make it',
      );
}

/** The approvals whose status or effective status has become positive. */
function clearedNodes(before: Cycle, after: Cycle): ApprovalNode[] {
  return structureOf(before).nodes.filter((node) =>
    (['status', 'effectiveStatus'] as const).some(
      (field) =>
        !isPositive(approvalAt(before.approvals, node)[field]) &&
        isPositive(approvalAt(after.approvals, node)[field]),
    ),
  );
}

/** A requester who is an approver too may not reverse another's rejection, by an appeal or in a new round. */
function checkOwnAppeal(
  before: Cycle,
  after: Cycle,
  { approvalId, parties, relayed }: SignOff,
  actor: Actor,
): Refusal | undefined {
  if (actor.channel !== 'http' || relayed || actor.id !== before.requester || actsAsQuality(actor))
    return undefined;
  const reversed = clearedNodes(before, after)
    .flatMap((node) => [...reachable([node], ({ children }) => children)])
    .find((node) => {
      const { round } = approvalAt(before.approvals, node);
      const byOthers = unsettledRejections(before, node).filter(
        ({ party, isBypassed }) => !isBypassed && !parties.includes(party?.id ?? ''),
      );
      // A quorum that the cycle had from the start may outvote a rejection.
      return byOthers.some((rejection) => node.id !== approvalId || rejection.round < round);
    });
  return (
    reversed &&
    refuse(
      'separation_of_duties',
      `${approvalLabel(approvalAt(before.approvals, reversed))} was rejected, and whoever started the cycle may not be the one to reverse that`,
    )
  );
}

/** An approved decision to scrap holds its items, so a requester may not take it back. */
function checkStopLifted(before: Cycle, after: Cycle, purposes: PurposeWords): Refusal | undefined {
  const withdrawn = withdrawnNodes(after);
  const lifted = structureOf(before).nodes.find(
    (node) =>
      isApprovedStop(before, node, purposes) &&
      !withdrawnNodes(before).has(node) &&
      (withdrawn.has(nodeOf(after, node)) || !isApprovedStop(after, nodeOf(after, node), purposes)),
  );
  return (
    lifted &&
    refuse(
      'forbidden',
      `${approvalLabel(approvalAt(before.approvals, lifted))} is approved and stops its items: only a quality user may take that back`,
    )
  );
}

/** An overruler's old signature would approve a withdrawn approval again as soon as it is reopened. */
function checkRevival(before: Cycle, after: Cycle, id: string): Refusal | undefined {
  const [was, is] = [before, after].map((cycle) => approvalIn(cycle, id));
  if (was?.status !== 'withdrawn' || !is || !isPositive(is.effectiveStatus)) return undefined;
  return refuse(
    'already_signed',
    `reopening ${approvalLabel(is)} would approve it with no new signature: first reopen the approval that overrules it`,
  );
}

/** False for a veto that no one has used, which holds nothing anyway. */
function hasOpenQuestion(cycle: Cycle, id: string): boolean {
  const node = nodeOf(cycle, { id });
  return node.overrules.length === 0 || isUsedOverruler(cycle, node);
}

/** True if an undecided step becomes a veto, which would no longer hold its items. */
function makesVeto(before: Cycle, after: Cycle): boolean {
  return structureOf(before).nodes.some(
    (node) =>
      node.overrules.length === 0 &&
      nodeOf(after, node).overrules.length > 0 &&
      !isDecided(approvalAt(before.approvals, node).effectiveStatus),
  );
}
