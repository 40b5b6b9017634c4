import { Controller } from '@nestjs/common';
import type { HistoryEntryView, Page } from '#contracts';
import type { HistoryEntry } from '#database';
import type { Command, CycleView } from '#domain';
import { CycleQueries } from '#queries';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { CycleAccess } from './cycle-access.js';
import { CycleViews } from './cycle-views.js';

@Controller()
export class CyclesController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly access: CycleAccess,
    private readonly views: CycleViews,
  ) {}

  @ApiRoute('listCycles')
  async list(@ValidatedRequest() { query, caller }: ApiRequest<'listCycles'>): Promise<Page<CycleView>> {
    const { items, next } = await this.cycles.list(query, query, caller.audience);
    return { items: await this.views.ofAll(caller, items), next };
  }

  @ApiRoute('getCycle')
  async get(@ValidatedRequest() { params, caller }: ApiRequest<'getCycle'>): Promise<CycleView> {
    return this.views.of(caller, await this.access.read(caller, params.cycleId));
  }

  @ApiRoute('getHistory')
  async history(
    @ValidatedRequest() { params, query, caller }: ApiRequest<'getHistory'>,
  ): Promise<Page<HistoryEntryView>> {
    await this.access.read(caller, params.cycleId);
    const { items, next } = await this.cycles.history.page(params.cycleId, query);
    return { items: items.map(historyEntryOf), next };
  }
}

function historyEntryOf({
  sequence,
  hash,
  entry: { fingerprint, ...entry },
}: HistoryEntry<Command>): HistoryEntryView {
  const events = entry.events.map(({ type, data }) => ({ type: `countersign.${type}`, data }));
  return { sequence, type: events[0]?.type ?? '', ...entry, events, hash };
}
