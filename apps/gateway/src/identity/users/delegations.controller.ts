import { Controller } from '@nestjs/common';
import type { Delegation, Page } from '#contracts';
import { endOf, startOf, timeAt } from '#domain';
import { UserQueries, type DelegationDoc } from '#queries';
import { derivedId } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { currentDelegations, DelegationsService } from './delegations.service.js';
import { userInPath } from './user-in-path.js';
import { UserRepository } from './user.repository.js';

function shown({ id, to, from, until }: DelegationDoc): Delegation {
  return { id, to, from: timeAt(from.getTime()), until: timeAt(until.getTime()) };
}

/** Who stands in for a user. */
@Controller()
export class DelegationsController {
  constructor(
    private readonly users: UserQueries,
    private readonly store: UserRepository,
    private readonly delegations: DelegationsService,
  ) {}

  @ApiRoute('listDelegations')
  async list(@ValidatedRequest() call: ApiRequest<'listDelegations'>): Promise<Page<Delegation>> {
    return { items: currentDelegations(await userInPath(call, this.users)).map(shown), next: null };
  }

  @ApiRoute('delegate')
  async delegate(@ValidatedRequest() call: ApiRequest<'delegate'>): Promise<Delegation> {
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

  @ApiRoute('endDelegation')
  async end(@ValidatedRequest() call: ApiRequest<'endDelegation'>): Promise<void> {
    await this.store.removeDelegation((await userInPath(call, this.users))._id, call.params.delegationId);
  }
}
