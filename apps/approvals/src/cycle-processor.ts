import { Injectable } from '@nestjs/common';
import { readingOf, timeAt, watchedIn, withReliedOn, type Command, type Cycle, type Reading } from '#domain';
import { Outbox, Publisher } from '#messaging';
import { Chores, Log, metrics, Settings } from '#runtime';
import {
  CycleQueries,
  CycleStore,
  PropertyQueries,
  type Committed,
  type Sealed,
  type StoredCycle,
} from '#storage';
import type { Request } from './request.js';
import { WorkingSet } from './working-set.js';

/** The one write path: load, decide in memory, store in one transaction, publish. */
@Injectable()
export class CycleProcessor {
  private readonly outbox: Outbox<Command>;
  /** Called when a concession has conditions that wait for their first evaluation. */
  onReviewDue = (): void => undefined;

  constructor(
    private readonly cycles: CycleQueries,
    private readonly store: CycleStore,
    private readonly properties: PropertyQueries,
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
    for (const { key, entry } of await this.outbox.commitAndPublish(() => this.decideAndStore(requests))) {
      if (!entry.refusal) continue;
      metrics.refusals.inc({ code: entry.refusal.code });
      this.log.info('a command was refused', {
        messageId: entry.causationId,
        cycleId: key,
        code: entry.refusal.code,
      });
    }
  }

  private async decideAndStore(requests: readonly Request[]): Promise<Committed<Command> | null> {
    const [fresh, loaded] = await Promise.all([this.cycles.history.unhandled(requests), this.load(requests)]);
    const readings = await this.readingsFor(fresh, loaded);
    const now = timeAt(Date.now());
    const set = new WorkingSet({ cycles: loaded, readings, limits: this.settings.limits, now });
    for (const request of fresh) set.apply(request);
    if (set.entries.length === 0) return null;
    const committed = await this.store.commit(set.changes, set.entries);
    if (set.changes.some(({ after }) => after.cycle.reviewAt === now)) this.onReviewDue();
    return committed;
  }

  /** The latest readings that the conditions of each cycle depend on, where a request needs them. */
  private async readingsFor(
    requests: readonly Request[],
    cycles: ReadonlyMap<string, StoredCycle>,
  ): Promise<Reading[]> {
    const used = targetsOf('use', requests, cycles).flatMap((cycle) =>
      withReliedOn(cycle, (id) => cycles.get(id)?.cycle),
    );
    const asked = new Set([...used, ...targetsOf('review', requests, cycles)]);
    return (await this.properties.getAll(watchedIn([...asked]))).flatMap(readingOf);
  }

  private async load(requests: readonly Request[]): Promise<Map<string, StoredCycle>> {
    const ids = requests.flatMap(({ target, command }) => [
      ...(typeof target === 'string' ? [target] : []),
      ...(command.type === 'sign-off' && command.concession ? [command.concession.cycleId] : []),
    ]);
    const items = requests.flatMap(({ target }) => (typeof target === 'string' ? [] : [target.item.id]));
    const [byId, byItem] = await Promise.all([this.cycles.load(ids), this.cycles.naming(items)]);
    const beneath = await this.cycles.reliedOnBy(targetsOf('use', requests, byId));
    for (const stored of [...byItem, ...beneath]) byId.set(stored.cycle.id, stored);
    return byId;
  }
}

function targetsOf(
  type: Command['type'],
  requests: readonly Request[],
  cycles: ReadonlyMap<string, StoredCycle>,
): Cycle[] {
  const ids = requests.flatMap(({ target, command }) =>
    command.type === type && typeof target === 'string' ? [target] : [],
  );
  return [...new Set(ids)].flatMap((id) => cycles.get(id)?.cycle ?? []);
}
