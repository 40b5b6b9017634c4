import { refuse, type Refusal } from '../../refusal.js';
import type { SignOff } from '../commands.js';
import type { Approver, Cycle } from '../cycle.js';
import type { DecisionContext } from '../decide.js';

/**
 * The id of the person who signed: the user, for a signature made in person; the party, for one relayed or
 * read from a file.
 */
function signerOf({ party, signature }: Approver): string | undefined {
  if (!signature) return undefined;
  return signature.channel === 'http' && !signature.relayed ? signature.by?.id : party.id;
}

/**
 * Checks the cycle's separation of duties and reauthentication rules. `party` is the party that the actor
 * signs for.
 */
export function checkSigner(
  cycle: Cycle,
  party: string,
  command: SignOff,
  { actor, findUsers }: DecisionContext,
): Refusal | undefined {
  const inPerson = actor.channel === 'http' && !command.relayed;
  const person = inPerson ? actor.id : party;
  const users = inPerson ? [] : (findUsers?.(party) ?? []);
  if (users.length > 0 && !users.some(({ active }) => active))
    return refuse(
      'inactive_approver',
      `${party} is deactivated, and no one may sign for them: ask another approver instead`,
    );
  if (cycle.separationOfDuties) {
    if (actor.channel !== 'file' && !inPerson && actor.id === cycle.requester)
      return refuse(
        'separation_of_duties',
        "whoever started this cycle may not pass on others' signatures in it",
      );
    if (person === cycle.requester || (users.length > 0 && users.every(({ id }) => id === cycle.requester)))
      return refuse('separation_of_duties', 'whoever started this cycle may not sign in it');
    const other = cycle.approvals
      .flatMap(({ approvers }) => approvers)
      .find((approver) => approver.party.id !== party && signerOf(approver) === person);
    if (other)
      return refuse(
        'separation_of_duties',
        `${person} has signed this cycle for ${other.party.name}, and may not also sign for another`,
      );
  }
  if (cycle.reauthenticate && !(inPerson && actor.justAuthenticated)) {
    return refuse(
      'authentication_required',
      'this cycle takes only signatures made in person, by a signer who has just proved who they are',
    );
  }
  return undefined;
}
