import { Controller } from '@nestjs/common';
import { approvalStatusOf, type ItemStatus } from '#domain';
import { CycleQueries } from '#storage';
import { CycleAccess } from '../cycles/cycle-access.js';
import { Checked, Serves, type Call } from '../http/call.js';

@Controller()
export class ItemsController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly access: CycleAccess,
  ) {}

  @Serves('getItemStatus')
  async status(@Checked() { query, caller }: Call<'getItemStatus'>): Promise<ItemStatus> {
    const cycles = (await this.cycles.naming([query.id])).map(({ cycle }) => cycle);
    const { status, reasons } = approvalStatusOf(cycles, { id: query.id, version: query.version ?? null });
    return { status, reasons: await this.access.masked(caller, reasons) };
  }
}
