import { Controller } from '@nestjs/common';
import type { Delegation, Page } from '#contracts';
import { endOf, startOf, timeAt } from '#domain';
import { UserQueries, type DelegationDoc } from '#queries';
import { derivedId } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../../http/api-request.js';
import { currentDelegations, DelegationsService } from './delegations.service.js';
import { userInPath } from './user-in-path.js';
import { UserRepository } from './user.repository.js';

function toDelegation({ id, to, from, until }: DelegationDoc): Delegation {
  return { id, to, from: timeAt(from.getTime()), until: timeAt(until.getTime()) };
}

/** Lists, adds and ends a user's delegations. */
@Controller()
export class DelegationsController {
  constructor(
    private readonly users: UserQueries,
    private readonly userRepository: UserRepository,
    private readonly delegations: DelegationsService,
  ) {}

  @ApiRoute('listDelegations')
  async list(@ValidatedRequest() request: ApiRequest<'listDelegations'>): Promise<Page<Delegation>> {
    return { items: currentDelegations(await userInPath(request, this.users)).map(toDelegation), next: null };
  }

  @ApiRoute('delegate')
  async delegate(@ValidatedRequest() request: ApiRequest<'delegate'>): Promise<Delegation> {
    const { body, requestId } = request;
    const delegation = {
      id: derivedId(requestId),
      to: body.to,
      from: new Date(body.from === undefined ? Date.now() : startOf(body.from)),
      until: new Date(endOf(body.until)),
    };
    await this.delegations.add(await userInPath(request, this.users), delegation);
    return toDelegation(delegation);
  }

  @ApiRoute('endDelegation')
  async end(@ValidatedRequest() request: ApiRequest<'endDelegation'>): Promise<void> {
    await this.userRepository.removeDelegation(
      (await userInPath(request, this.users))._id,
      request.params.delegationId,
    );
  }
}
