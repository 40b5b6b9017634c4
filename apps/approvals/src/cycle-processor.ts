import { Injectable } from '@nestjs/common';
import { timeAt, type Command } from '#domain';
import { Outbox, Publisher } from '#messaging';
import { Chores, Log, metrics, Settings } from '#runtime';
import {
  CycleQueries,
  CycleStore,
  untilNoConflict,
  type OutboxMark,
  type Sealed,
  type StoredCycle,
} from '#storage';
import type { Request } from './request.js';
import { WorkingSet } from './working-set.js';

/** The one write path: load, decide in memory, store in one transaction, publish. */
@Injectable()
export class CycleProcessor {
  private readonly outbox: Outbox<Command>;

  constructor(
    private readonly cycles: CycleQueries,
    private readonly store: CycleStore,
    private readonly settings: Settings,
    private readonly log: Log,
    publisher: Publisher,
    chores: Chores,
  ) {
    const common = ({ key, entry }: Sealed<Command>): object => ({
      cycleId: key || null,
      version: entry.version,
    });
    this.outbox = new Outbox(
      { ledger: cycles.history, source: '/countersign/approvals', common },
      publisher,
      log,
      chores,
    );
  }

  async process(requests: readonly Request[]): Promise<void> {
    const stored = await untilNoConflict(
      () => this.decideAndStore(requests),
      () => metrics.conflicts.inc({ ledger: this.cycles.history.name }),
    );
    if (!stored) return;
    for (const { key, entry } of stored.entries) {
      if (!entry.refusal) continue;
      metrics.refusals.inc({ code: entry.refusal.code });
      this.log.info('a command was refused', {
        messageId: entry.causationId,
        cycleId: key,
        code: entry.refusal.code,
      });
    }
    await this.outbox.publish(stored.mark, stored.entries);
  }

  private async decideAndStore(
    requests: readonly Request[],
  ): Promise<{ mark: OutboxMark; entries: Sealed<Command>[] } | null> {
    const [handled, loaded] = await Promise.all([
      this.cycles.history.handled(requests.map(({ entryId }) => entryId)),
      this.load(requests),
    ]);
    const set = new WorkingSet(loaded, this.settings.limits, timeAt(Date.now()));
    for (const request of requests) {
      if (handled.has(request.entryId)) continue;
      handled.add(request.entryId);
      set.apply(request);
    }
    return set.entries.length === 0
      ? null
      : { mark: await this.store.commit(set.changes, set.entries), entries: set.entries };
  }

  private async load(requests: readonly Request[]): Promise<Map<string, StoredCycle>> {
    const ids = requests.flatMap(({ target, command }) => [
      ...(typeof target === 'string' ? [target] : []),
      ...(command.type === 'sign-off' && command.concession ? [command.concession.cycleId] : []),
    ]);
    const items = requests.flatMap(({ target }) => (typeof target === 'string' ? [] : [target.item.id]));
    const [byId, byItem] = await Promise.all([this.cycles.load(ids), this.cycles.naming(items)]);
    for (const stored of byItem) byId.set(stored.cycle.id, stored);
    return byId;
  }
}
