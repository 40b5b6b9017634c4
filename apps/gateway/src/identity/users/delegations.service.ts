import { Injectable } from '@nestjs/common';
import { maySign, PartyResolver, UserQueries, type DelegationDoc, type UserDoc } from '#queries';
import { ProblemError } from '../../http/problem-error.js';
import { UserRepository } from './user.repository.js';

const MAX_DELEGATIONS = 50;

export function currentDelegations({ delegations }: UserDoc): DelegationDoc[] {
  return delegations.filter(({ until }) => until >= new Date());
}

/** Adds delegations. The delegate must be allowed to sign, and a chain of delegations must not form a loop. */
@Injectable()
export class DelegationsService {
  constructor(
    private readonly users: UserQueries,
    private readonly userRepository: UserRepository,
    private readonly partyResolver: PartyResolver,
  ) {}

  async add(user: UserDoc, delegation: DelegationDoc): Promise<void> {
    await this.check(user, delegation);
    const loop = new ProblemError(
      409,
      'delegation_loop',
      `that would pass the turns of '${user._id}' back to them`,
    );
    const delegateIds = await this.transitiveDelegateIds(user, delegation);
    if (delegateIds.includes(user._id)) throw loop;
    await this.userRepository.addDelegation(user._id, delegation, delegateIds);
    // Check again: two users who delegate to each other at the same moment see the loop only after both writes.
    if (!(await this.transitiveDelegateIds(user, delegation)).includes(user._id)) return;
    await this.userRepository.removeDelegation(user._id, delegation.id);
    throw loop;
  }

  private async check(user: UserDoc, { to, from, until }: DelegationDoc): Promise<void> {
    const delegate = await this.users.get(to);
    if (!delegate || !maySign(delegate))
      throw new ProblemError(422, 'not_an_approver', `'${to}' is no active user with the role approver`);
    if (until < from || until < new Date())
      throw new ProblemError(422, 'invalid_request', 'until: must be in the future, and not before from');
    if (currentDelegations(user).length >= MAX_DELEGATIONS)
      throw new ProblemError(422, 'limit_exceeded', `a user may have ${MAX_DELEGATIONS} delegations`);
  }

  private async transitiveDelegateIds(user: UserDoc, delegation: DelegationDoc): Promise<string[]> {
    const delegates = await this.partyResolver.delegatesOf(
      { ...user, delegations: [delegation] },
      delegation,
    );
    return delegates.map(({ _id }) => _id);
  }
}
