import type { ApprovalDraft, ApproverDraft, Command, Party } from '#domain';
import type { UserQueries } from '#queries';

/** The approval drafts in a `create` or `extend` command. */
export function draftsIn(command: Command): readonly ApprovalDraft[] {
  if (command.type === 'create') return command.cycle.approvals;
  return command.type === 'extend' ? command.approvals : [];
}

/** Fills in the name of each party that was given by id alone, from the user with that id. */
export async function withPartyNames(command: Command, users: UserQueries): Promise<Command> {
  if (command.type !== 'create' && command.type !== 'extend' && command.type !== 'reassign') return command;
  const known = await users.getAll(partiesIn(command).map(({ id }) => id));
  const named = (party: Party): Party =>
    party.name === party.id ? { ...party, name: known.get(party.id)?.name ?? party.id } : party;
  if (command.type === 'reassign') return { ...command, to: named(command.to) };
  const withName = <Approver extends ApproverDraft>(approver: Approver): Approver => ({
    ...approver,
    party: named(approver.party),
  });
  const approvals = draftsIn(command).map((draft) => ({
    ...draft,
    approvers: draft.approvers?.map(withName),
  }));
  return command.type === 'create'
    ? { ...command, cycle: { ...command.cycle, approvals } }
    : { ...command, approvals, approvers: command.approvers.map(withName) };
}

function partiesIn(command: Command): Party[] {
  if (command.type === 'reassign') return [command.to];
  const added = command.type === 'extend' ? command.approvers : [];
  return [...draftsIn(command).flatMap(({ approvers = [] }) => approvers), ...added].map(
    ({ party }) => party,
  );
}
