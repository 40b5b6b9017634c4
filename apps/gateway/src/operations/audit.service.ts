import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { AuditPage, PageQuery } from '#contracts';
import { chainHash, cursorKey, NO_HISTORY, pageFrom, type EntryBody } from '#database';
import { evolve, type Command, type Cycle } from '#domain';
import { CycleQueries, type StoredCycle } from '#queries';

type AuditFinding = Omit<AuditPage['items'][number], 'cycleId'>;

const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** Checks that each history is the chain that was written, and that replaying it gives the cycle that is stored. */
@Injectable()
export class AuditService {
  constructor(private readonly cycles: CycleQueries) {}

  /**
   * Audits one page of cycles. It takes ids from both the cycles and the histories, so a deletion from either is
   * found.
   */
  async page(query: PageQuery, onlyCycleId?: string): Promise<AuditPage> {
    const after = cursorKey(query) ?? '';
    const found =
      onlyCycleId === undefined
        ? await Promise.all([
            this.cycles.idsAfter(after, query.limit + 1),
            this.cycles.history.keysAfter(after, query.limit + 1),
          ])
        : [[onlyCycleId]];
    const ids = [...new Set(found.flat())].sort((one, other) =>
      Buffer.compare(Buffer.from(one), Buffer.from(other)),
    );
    const { items: checked, next } = pageFrom(
      ids,
      query.limit,
      (id) => id,
      (id) => id,
    );
    const page: AuditPage = { cycles: checked.length, entries: 0, items: [], next };
    for (const cycleId of checked) {
      const finding = await this.check(cycleId, (await this.cycles.load([cycleId])).get(cycleId), page);
      if (finding) page.items.push({ cycleId, ...finding });
    }
    return page;
  }

  private async check(
    id: string,
    stored: StoredCycle | undefined,
    page: AuditPage,
  ): Promise<AuditFinding | undefined> {
    if (!stored) return { sequence: null, code: 'cycle_missing', message: 'the cycle is not there' };
    let head = NO_HISTORY;
    let replayed: Cycle | null = null;
    for await (const entry of this.cycles.history.chain(id)) {
      const { sequence, hash, body } = entry;
      // This entry was written after the cycle was loaded, unless the cycle has been rolled back.
      if (sequence > stored.head.sequence) {
        if (((await this.cycles.load([id])).get(id)?.head.sequence ?? 0) >= sequence) break;
        return { sequence, code: 'cycle_changed', message: `the cycle does not know of entry ${sequence}` };
      }
      if (sequence !== head.sequence + 1) break;
      if (chainHash(head.hash, entry) !== hash)
        return { sequence, code: 'entry_changed', message: `entry ${sequence} is not as it was written` };
      const { command, actor, at, refusal } = JSON.parse(body) as EntryBody<Command>;
      if (!refusal) replayed = evolve(replayed, command, actor, at);
      head = { sequence, hash };
      page.entries++;
    }
    if (head.sequence < stored.head.sequence)
      return {
        sequence: head.sequence + 1,
        code: 'entry_missing',
        message: `entry ${head.sequence + 1} has been removed`,
      };
    if (head.hash !== stored.head.hash)
      return { sequence: head.sequence, code: 'entry_changed', message: 'the history has been rewritten' };
    return isDeepStrictEqual(plain(replayed), plain(stored.cycle))
      ? undefined
      : { sequence: null, code: 'cycle_changed', message: 'the cycle is not what its history gives' };
  }
}
