import { Injectable } from '@nestjs/common';
import { fileDoubts, viewOf, type Cycle, type CycleView } from '#domain';
import { ShippingService } from '#queries';
import type { Caller } from '../identity/caller.js';
import { CycleAccess } from './cycle-access.js';

/** Turns cycles into what the API shows. Whether a file's cycle is superseded depends on other cycles, so it is looked up here. */
@Injectable()
export class CycleViews {
  constructor(
    private readonly shipping: ShippingService,
    private readonly access: CycleAccess,
  ) {}

  async of(caller: Caller, cycle: Cycle): Promise<CycleView> {
    const [view = viewOf(cycle)] = await this.ofAll(caller, [cycle]);
    return view;
  }

  async ofAll(caller: Caller, cycles: readonly Cycle[]): Promise<CycleView[]> {
    const superseders = await this.shipping.supersedersOf(cycles);
    const hidden = await this.access.findHidden(caller, [...superseders.values()].flat());
    return cycles.map((cycle) => {
      const doubts = fileDoubts(cycle);
      const view = { ...viewOf(cycle), ...(doubts.length > 0 && { fileDoubts: doubts }) };
      const ids = superseders.get(cycle.id) ?? [];
      if (ids.length === 0) return view;
      const reason = {
        code: 'superseded',
        message: 'a later statement of the same approval has taken its place',
        cycleId: cycle.id,
      };
      return {
        ...view,
        superseded: true,
        supersededBy: ids.filter((id) => !hidden.has(id)),
        reasons: [reason, ...view.reasons],
      };
    });
  }
}
