import { Controller } from '@nestjs/common';
import type { HistoryEntry, Page } from '#contracts';
import { viewOf, type Command, type CycleView } from '#domain';
import { CycleQueries, type Sealed } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { CycleAccess } from './cycle-access.js';

@Controller()
export class CyclesController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly access: CycleAccess,
  ) {}

  @Serves('listCycles')
  async list(@Checked() { query, caller }: Call<'listCycles'>): Promise<Page<CycleView>> {
    const { items, next } = await this.cycles.list(query, query, caller.audience);
    return { items: items.map(viewOf), next };
  }

  @Serves('getCycle')
  async get(@Checked() { params, caller }: Call<'getCycle'>): Promise<CycleView> {
    return viewOf(await this.access.read(caller, params.cycleId));
  }

  @Serves('getHistory')
  async history(@Checked() { params, query, caller }: Call<'getHistory'>): Promise<Page<HistoryEntry>> {
    await this.access.read(caller, params.cycleId);
    const { items, next } = await this.cycles.history.page(params.cycleId, query);
    return { items: items.map(historyEntryOf), next };
  }
}

function historyEntryOf({ sequence, hash, entry: { fingerprint, ...entry } }: Sealed<Command>): HistoryEntry {
  const events = entry.events.map(({ type, data }) => ({ type: `countersign.${type}`, data }));
  return { sequence, type: events[0]?.type ?? '', ...entry, events, hash };
}
