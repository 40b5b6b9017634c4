import { Controller } from '@nestjs/common';
import type { HoldView, Page } from '#contracts';
import { cursorKey, pageFrom } from '#database';
import { derivedId } from '#runtime';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { HoldsService } from './holds.service.js';

@Controller()
export class HoldsController {
  constructor(private readonly holds: HoldsService) {}

  @ApiRoute('placeHold')
  place(@ValidatedRequest() request: ApiRequest<'placeHold'>): Promise<HoldView> {
    const { body, caller, requestId } = request;
    const by = { id: caller.id, name: caller.user.name };
    return this.holds.place(request, {
      id: `h-${derivedId(requestId).slice(0, 16)}`,
      ...body,
      cause: 'placed',
      by,
    });
  }

  @ApiRoute('listHolds')
  async list(@ValidatedRequest() { query, caller }: ApiRequest<'listHolds'>): Promise<Page<HoldView>> {
    const all = await this.holds.list(caller, { id: query.item, version: query.version ?? null });
    const holds = all.filter(({ state }) => query.state === 'all' || state === query.state);
    const from = holds.findIndex(({ id }) => id === cursorKey(query)) + 1;
    return pageFrom(
      holds.slice(from),
      query.limit,
      ({ id }) => id,
      (hold) => hold,
    );
  }

  @ApiRoute('getHold')
  get(@ValidatedRequest() { params, caller }: ApiRequest<'getHold'>): Promise<HoldView> {
    return this.holds.viewOf(params.holdId, caller);
  }

  @ApiRoute('liftHold')
  lift(@ValidatedRequest() request: ApiRequest<'liftHold'>): Promise<HoldView> {
    return this.holds.lift(request, request.params.holdId, request.body.reason);
  }
}
