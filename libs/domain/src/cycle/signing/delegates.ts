import { refuse, type Refusal } from '../../refusal.js';
import type { Actor, SignOff } from '../commands.js';
import { approvalLabel, type Approval, type Approver } from '../cycle.js';

/** The approvers that a sign-off may be for. A delegate who is an approver in their own right signs only as that, so that one person counts once. */
export function approversFor(
  { approvers }: Approval,
  { parties, delegated = [] }: Pick<SignOff, 'parties' | 'delegated'>,
): Approver[] {
  const matching = approvers.filter(({ party }) => parties.includes(party.id));
  const inOwnRight = matching.filter(({ party }) => !delegated.some((one) => one.party === party.id));
  return inOwnRight.length > 0 ? inOwnRight : matching;
}

/** Refuses a second signature on one approval from someone who signs, or has signed, as a delegate. */
export function checkDelegate(
  approval: Approval,
  delegated: SignOff['delegated'],
  actor: Pick<Actor, 'id' | 'name' | 'isUser'>,
): Refusal | undefined {
  if (!actor.isUser) return undefined;
  const asDelegate = (delegated ?? []).length > 0;
  const signedInPerson = ({ signature }: Approver): boolean =>
    signature?.by?.id === actor.id &&
    signature.channel === 'http' &&
    !signature.relayed &&
    (asDelegate || !!signature.onBehalfOf);
  if (approval.approvers.some(signedInPerson))
    return refuse(
      'already_signed',
      `${actor.name} has already signed ${approvalLabel(approval)}, and a delegate signs it only once`,
    );
  return asDelegate && approval.approvers.some(({ party }) => party.id === actor.id)
    ? refuse(
        'separation_of_duties',
        `${actor.name} is an approver of ${approvalLabel(approval)}, and may not also sign it as a delegate`,
      )
    : undefined;
}
