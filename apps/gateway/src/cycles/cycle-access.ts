import { Injectable } from '@nestjs/common';
import type { Cycle, Reason } from '#domain';
import { CycleQueries } from '#queries';
import { notFound, orNotFound } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';

const MAX_CACHED_IDS = 20_000;

/** Hides restricted cycles. Anyone but a participant or an admin gets a 404, as if the cycle did not exist. */
@Injectable()
export class CycleAccess {
  /** Caches the ids of unrestricted cycles, which saves most writes a query. No command can restrict a cycle later. */
  private readonly unrestrictedIds = new Set<string>();

  constructor(private readonly cycles: CycleQueries) {}

  async findHidden({ audience }: Caller, ids: readonly string[]): Promise<Set<string>> {
    const uncached = ids.filter((id) => !this.unrestrictedIds.has(id));
    return audience ? this.cycles.hiddenFrom(audience, uncached) : new Set();
  }

  async checkNotHidden(caller: Caller, id: string): Promise<void> {
    if ((await this.findHidden(caller, [id])).size > 0) throw notFound('cycle');
  }

  async read(caller: Caller, id: string): Promise<Cycle> {
    const cycle = orNotFound(await this.cycles.get(id), 'cycle');
    if (this.unrestrictedIds.size >= MAX_CACHED_IDS) this.unrestrictedIds.clear();
    if (cycle.restricted) await this.checkNotHidden(caller, id);
    else this.unrestrictedIds.add(id);
    return cycle;
  }

  /**
   * Replaces the reasons that come from hidden cycles with one generic reason. The status itself must count
   * every cycle, or it could be wrongly positive.
   */
  async maskReasons(caller: Caller, ...lists: (readonly Reason[])[]): Promise<Reason[][]> {
    const hidden = await this.findHidden(caller, [
      ...new Set(lists.flat().flatMap(({ cycleId }) => cycleId ?? [])),
    ]);
    return lists.map((reasons) => {
      const open = reasons.filter(({ cycleId }) => cycleId === undefined || !hidden.has(cycleId));
      return open.length === reasons.length
        ? open
        : [...open, { code: 'restricted', message: 'something that you may not see also bears on this' }];
    });
  }
}
