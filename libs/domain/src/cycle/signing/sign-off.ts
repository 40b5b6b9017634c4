import { listed, refuse, type Refusal } from '../../refusal.js';
import { grantGaps } from '../../shipping/concessions/grant.js';
import type { SignOff } from '../commands.js';
import { concessionAt, isGranted } from '../concession/coverage.js';
import { approvalLabel, type Cycle } from '../cycle.js';
import type { DecisionContext } from '../decide.js';
import { overrulingApprovals } from '../status/roll-up.js';
import { approvalAt, type ApprovalNode } from '../structure/structure.js';
import { nearestItems } from '../turns/open-turns.js';
import { signabilityAt, signabilityOf, type Signability } from '../turns/signability.js';
import { checkExpected } from './approval-selector.js';
import { contentHash } from './content-hash.js';
import { approversFor, checkDelegate } from './delegates.js';
import { checkSigner } from './separation-of-duties.js';
import { checkSigningDate } from './signing-date.js';

/**
 * Returns the first reason to refuse a sign-off, in the documented order, or else the command with `parties`
 * reduced to one.
 */
export function checkSignOff(
  cycle: Cycle,
  node: ApprovalNode,
  submitted: SignOff,
  context: DecisionContext,
): Refusal | SignOff {
  // Whoever names a concession has not approved without it.
  const command: SignOff =
    submitted.decision === 'approve' && submitted.concession
      ? { ...submitted, decision: 'approve_with_concession' }
      : submitted;
  const approval = approvalAt(cycle.approvals, node);
  const label = approvalLabel(approval);
  const mismatch = checkExpected(cycle, node, command);
  if (mismatch) return mismatch;
  const own = approversFor(approval, command);
  if (own.length === 0)
    return refuse('not_an_approver', `${listed(command.parties.slice(0, 1))} is not an approver of ${label}`);
  if (command.round !== undefined && command.round !== approval.round) {
    const code = command.round < approval.round ? 'stale_round' : 'unknown_round';
    return refuse(code, `${label} is in round ${approval.round}, not ${command.round}`);
  }
  const wrongDate = checkSigningDate(approval, own, command, context.now);
  if (wrongDate) return wrongDate;
  const parties = [...new Set(own.filter(({ signature }) => !signature).map(({ party }) => party.id))];
  if (parties.length === 0)
    return refuse('already_signed', `${own[0]?.party.name} has already signed ${label} in this round`);
  const signability = signabilityAt(signabilityOf(cycle), node.index);
  if (!signability.needsSignatures)
    return refuse(
      'approval_closed',
      `${label} takes no more sign-offs: ${whyClosed(cycle, node, signability)}`,
    );
  const { blockedBy } = signability;
  if (blockedBy.length > 0) {
    return refuse('blocked', `${label} must wait for ${listed(blockedBy.map((id) => `'${id}'`))}`, {
      blockedBy: blockedBy.slice(0, 1000),
    });
  }
  if (parties.length > 1)
    return refuse(
      'ambiguous_approver',
      `you can sign ${label} for ${listed(parties)}: name one as the approver`,
    );
  if (command.contentHash !== undefined && command.contentHash !== contentHash(cycle, node)) {
    return refuse('stale_content', `${label} has changed since it was shown to you: read it again`);
  }
  const delegated = command.delegated?.filter(({ party }) => party === parties[0]);
  return (
    checkCitedConcession(cycle, command, context) ??
    checkDelegate(approval, delegated, context.actor) ??
    checkSigner(cycle, parties[0] ?? '', command, context) ?? {
      ...command,
      parties,
      ...(delegated && { delegated }),
      ...([...nearestItems(cycle, approval)].length > 1 && { underSeveral: true }),
    }
  );
}

function whyClosed(cycle: Cycle, node: ApprovalNode, signability: Signability): string {
  const approval = approvalAt(cycle.approvals, node);
  if (signability.withdrawn) return 'it is withdrawn';
  if (approval.status === 'rejected') return 'it is rejected';
  if (!signability.active) return 'its parent approval is rejected';
  const overrulers = overrulingApprovals(cycle.approvals, node);
  return overrulers.length > 0
    ? `${listed(overrulers.map(approvalLabel))} has decided in its place`
    : 'it has the signatures that it needs';
}

function checkCitedConcession(
  own: Cycle,
  { decision, concession }: SignOff,
  { findCycle, now }: DecisionContext,
): Refusal | undefined {
  if (decision !== 'approve_with_concession') return undefined;
  if (!concession)
    return refuse(
      'concession_required',
      'approve_with_concession must name the concession: give its cycleId and approvalId',
    );
  const cycle = findCycle(concession.cycleId);
  const entry = cycle && concessionAt(concession, [cycle]);
  // Within one cycle, the signature may be the very step that the concession still waits for.
  if (
    entry &&
    (cycle.id === own.id ? isGranted(entry) : grantGaps(entry, { at: now, cycles: [cycle] }).length === 0)
  )
    return undefined;
  return refuse(
    'concession_not_granted',
    `${concession.cycleId}/${concession.approvalId} is not a concession that has been granted`,
  );
}
