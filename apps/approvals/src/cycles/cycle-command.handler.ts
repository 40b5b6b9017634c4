import { Injectable } from '@nestjs/common';
import {
  readingOf,
  timeAt,
  watchedPropertyIds,
  withDependencies,
  type Command,
  type Cycle,
  type Reading,
} from '#domain';
import { Outbox, Publisher } from '#messaging';
import { PeriodicTasks, Logger, metrics, AppConfig } from '#runtime';
import {
  CycleQueries,
  CycleRepository,
  PropertyQueries,
  type Committed,
  type HistoryEntry,
  type StoredCycle,
} from '#storage';
import type { CycleCommandEnvelope } from './cycle-command-envelope.js';
import { CycleBatch } from './cycle-batch.js';

/** The one write path: load, decide in memory, store in one transaction, publish. */
@Injectable()
export class CycleCommandHandler {
  private readonly outbox: Outbox<Command>;
  /** Called when a concession has conditions that wait for their first evaluation. */
  onReviewDue = (): void => undefined;

  constructor(
    private readonly cycles: CycleQueries,
    private readonly store: CycleRepository,
    private readonly properties: PropertyQueries,
    private readonly config: AppConfig,
    private readonly logger: Logger,
    publisher: Publisher,
    tasks: PeriodicTasks,
  ) {
    const common = ({ key, entry }: HistoryEntry<Command>): object => ({
      cycleId: key || null,
      version: entry.version,
    });
    this.outbox = new Outbox(
      { ledger: cycles.history, source: '/countersign/approvals', common },
      publisher,
      logger,
      tasks,
    );
  }

  async handle(envelopes: readonly CycleCommandEnvelope[]): Promise<void> {
    for (const { key, entry } of await this.outbox.commitAndPublish(() => this.decideAndStore(envelopes))) {
      if (!entry.refusal) continue;
      metrics.refusals.inc({ code: entry.refusal.code });
      this.logger.info('a command was refused', {
        messageId: entry.causationId,
        cycleId: key,
        code: entry.refusal.code,
      });
    }
  }

  private async decideAndStore(
    envelopes: readonly CycleCommandEnvelope[],
  ): Promise<Committed<Command> | null> {
    const [fresh, loaded] = await Promise.all([
      this.cycles.history.findUnhandled(envelopes),
      this.load(envelopes),
    ]);
    const readings = await this.readingsFor(fresh, loaded);
    const now = timeAt(Date.now());
    const set = new CycleBatch({ cycles: loaded, readings, limits: this.config.limits, now });
    for (const envelope of fresh) set.apply(envelope);
    if (set.entries.length === 0) return null;
    const committed = await this.store.commit(set.changes, set.entries);
    if (set.changes.some(({ after }) => after.cycle.reviewAt === now)) this.onReviewDue();
    return committed;
  }

  /** The latest readings that the conditions of each cycle depend on, where a request needs them. */
  private async readingsFor(
    envelopes: readonly CycleCommandEnvelope[],
    cycles: ReadonlyMap<string, StoredCycle>,
  ): Promise<Reading[]> {
    const used = targetsOf('use', envelopes, cycles).flatMap((cycle) =>
      withDependencies(cycle, (id) => cycles.get(id)?.cycle),
    );
    const asked = new Set([...used, ...targetsOf('review', envelopes, cycles)]);
    return (await this.properties.getAll(watchedPropertyIds([...asked]))).flatMap(readingOf);
  }

  private async load(envelopes: readonly CycleCommandEnvelope[]): Promise<Map<string, StoredCycle>> {
    const ids = envelopes.flatMap(({ target, command }) => [
      ...(typeof target === 'string' ? [target] : []),
      ...(command.type === 'sign-off' && command.concession ? [command.concession.cycleId] : []),
    ]);
    const items = envelopes.flatMap(({ target }) => (typeof target === 'string' ? [] : [target.item.id]));
    const [byId, byItem] = await Promise.all([this.cycles.load(ids), this.cycles.findByItems(items)]);
    const beneath = await this.cycles.loadDependencies(targetsOf('use', envelopes, byId));
    for (const stored of [...byItem, ...beneath]) byId.set(stored.cycle.id, stored);
    return byId;
  }
}

function targetsOf(
  type: Command['type'],
  envelopes: readonly CycleCommandEnvelope[],
  cycles: ReadonlyMap<string, StoredCycle>,
): Cycle[] {
  const ids = envelopes.flatMap(({ target, command }) =>
    command.type === type && typeof target === 'string' ? [target] : [],
  );
  return [...new Set(ids)].flatMap((id) => cycles.get(id)?.cycle ?? []);
}
