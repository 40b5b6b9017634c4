import { Injectable } from '@nestjs/common';
import type { Cycle, Reason } from '#domain';
import { CycleQueries } from '#storage';
import { found, missing } from '../http/problem.js';
import type { Caller } from '../users/caller.js';

/** To anyone but its participants and admins, a restricted cycle is one that does not exist. */
@Injectable()
export class CycleAccess {
  constructor(private readonly cycles: CycleQueries) {}

  async hidden(caller: Caller, ids: readonly string[]): Promise<Set<string>> {
    const { audience } = caller;
    return audience && ids.length > 0 ? this.cycles.hiddenFrom(audience, ids) : new Set();
  }

  async checkNotHidden(caller: Caller, id: string): Promise<void> {
    if ((await this.hidden(caller, [id])).size > 0) throw missing('cycle');
  }

  async read(caller: Caller, id: string): Promise<Cycle> {
    const [cycle] = await Promise.all([this.cycles.get(id), this.checkNotHidden(caller, id)]);
    return found(cycle, 'cycle');
  }

  /** An item's status counts every cycle, or it could be wrongly positive. Only the reasons are held back. */
  async masked(caller: Caller, reasons: readonly Reason[]): Promise<Reason[]> {
    const hidden = await this.hidden(caller, [...new Set(reasons.flatMap(({ cycleId }) => cycleId ?? []))]);
    const open = reasons.filter(({ cycleId }) => cycleId === undefined || !hidden.has(cycleId));
    return hidden.size === 0
      ? open
      : [...open, { code: 'restricted', message: 'something that you may not see also bears on this' }];
  }
}
