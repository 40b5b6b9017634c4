import { Controller } from '@nestjs/common';
import type { Delegation, Page } from '#contracts';
import { endOf, startOf, timeAt } from '#domain';
import { derivedId } from '#runtime';
import { UserQueries, UserStore, type DelegationDoc } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { Delegations, notOver } from './delegations.js';
import { userInPath } from './user-in-path.js';

function shown({ id, to, from, until }: DelegationDoc): Delegation {
  return { id, to, from: timeAt(from.getTime()), until: timeAt(until.getTime()) };
}

/** Who stands in for a user. */
@Controller()
export class DelegationsController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserStore,
    private readonly delegations: Delegations,
  ) {}

  @Serves('listDelegations')
  async list(@Checked() call: Call<'listDelegations'>): Promise<Page<Delegation>> {
    return { items: notOver(await userInPath(call, this.users)).map(shown), next: null };
  }

  @Serves('delegate')
  async delegate(@Checked() call: Call<'delegate'>): Promise<Delegation> {
    const { body, requestId } = call;
    const delegation = {
      id: derivedId(requestId),
      to: body.to,
      from: new Date(body.from === undefined ? Date.now() : startOf(body.from)),
      until: new Date(endOf(body.until)),
    };
    await this.delegations.add(await userInPath(call, this.users), delegation);
    return shown(delegation);
  }

  @Serves('endDelegation')
  async end(@Checked() call: Call<'endDelegation'>): Promise<void> {
    await this.store.removeDelegation((await userInPath(call, this.users))._id, call.params.delegationId);
  }
}
