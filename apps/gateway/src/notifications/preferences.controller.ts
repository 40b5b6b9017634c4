import { Controller } from '@nestjs/common';
import { DEFAULT_PREFERENCES, type Delegation, type Page, type Preferences } from '#contracts';
import { endOf, startOf, timeAt } from '#domain';
import { derivedId } from '#runtime';
import { maySign, Reach, UserQueries, UserStore, type DelegationDoc, type UserDoc } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { found, Problem } from '../http/problem.js';

const MOST_DELEGATIONS = 50;

function shown({ id, to, from, until }: DelegationDoc): Delegation {
  return { id, to, from: timeAt(from.getTime()), until: timeAt(until.getTime()) };
}

/** How a user is told, and who stands in for them. */
@Controller()
export class PreferencesController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserStore,
    private readonly reach: Reach,
  ) {}

  @Serves('getPreferences')
  async preferences(@Checked() call: Call<'getPreferences'>): Promise<Preferences> {
    return (await this.own(call)).preferences ?? DEFAULT_PREFERENCES;
  }

  @Serves('setPreferences')
  async setPreferences(@Checked() call: Call<'setPreferences'>): Promise<Preferences> {
    await this.store.change((await this.own(call))._id, { preferences: call.body });
    return call.body;
  }

  @Serves('listDelegations')
  async delegations(@Checked() call: Call<'listDelegations'>): Promise<Page<Delegation>> {
    return {
      items: (await this.own(call)).delegations.filter(({ until }) => until >= new Date()).map(shown),
      next: null,
    };
  }

  @Serves('delegate')
  async delegate(@Checked() call: Call<'delegate'>): Promise<Delegation> {
    const { body, requestId } = call;
    const user = await this.own(call);
    const delegate = await this.users.get(body.to);
    const delegation = {
      id: derivedId(requestId),
      to: body.to,
      from: new Date(body.from === undefined ? Date.now() : startOf(body.from)),
      until: new Date(endOf(body.until)),
    };
    if (!delegate || !maySign(delegate))
      throw new Problem(422, 'not_an_approver', `'${body.to}' is no active user with the role approver`);
    if (delegation.until < delegation.from || delegation.until < new Date())
      throw new Problem(422, 'invalid_request', 'until: must be in the future, and not before from');
    if (user.delegations.filter(({ until }) => until >= new Date()).length >= MOST_DELEGATIONS)
      throw new Problem(422, 'limit_exceeded', `a user may have ${MOST_DELEGATIONS} delegations`);
    const reached = async (): Promise<string[]> =>
      (await this.reach.delegatesOf({ ...user, delegations: [delegation] }, delegation)).map(
        ({ _id }) => _id,
      );
    const loop = new Problem(
      409,
      'delegation_loop',
      `that would pass the turns of '${user._id}' back to them`,
    );
    const before = await reached();
    if (before.includes(user._id)) throw loop;
    await this.store.addDelegation(user._id, delegation, before);
    // Two who delegate to each other at the same moment each see the other's only now.
    if (!(await reached()).includes(user._id)) return shown(delegation);
    await this.store.removeDelegation(user._id, delegation.id);
    throw loop;
  }

  @Serves('endDelegation')
  async end(@Checked() call: Call<'endDelegation'>): Promise<void> {
    await this.store.removeDelegation((await this.own(call))._id, call.params.delegationId);
  }

  private async own({ params, caller }: Pick<Call<'getPreferences'>, 'params' | 'caller'>): Promise<UserDoc> {
    caller.checkIsSelfOrAdmin(params.userId);
    return found(await this.users.get(params.userId), 'user');
  }
}
