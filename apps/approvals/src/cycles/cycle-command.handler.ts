import { Injectable } from '@nestjs/common';
import {
  restatableItemIds,
  startOf,
  timeAt,
  withDependencies,
  type Command,
  type Cycle,
  type Reading,
} from '#domain';
import { CommandHandler, type Decided } from '#messaging';
import { CycleQueries, PropertyQueries, UserQueries, type StoredCycle } from '#queries';
import { AppConfig, Logger, metrics, PeriodicTasks } from '#runtime';
import { CycleBatch, type Loaded } from './cycle-batch.js';
import type { CycleCommandEnvelope } from './cycle-command-envelope.js';
import { CycleRepository, type CycleChange } from './cycle.repository.js';

/** The periodic task that evaluates concessions whose review is due. */
export const REVIEW_TASK = 'review concessions';

/** Handles every command on a cycle, whichever topic it came on. */
@Injectable()
export class CycleCommandHandler {
  constructor(
    private readonly handler: CommandHandler<Command>,
    private readonly cycles: CycleQueries,
    private readonly repository: CycleRepository,
    private readonly properties: PropertyQueries,
    private readonly users: UserQueries,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  async handle(envelopes: readonly CycleCommandEnvelope[]): Promise<void> {
    const { entries, changes } = await this.handler.handleCommands(envelopes, {
      load: (all) => Promise.all([this.load(all), this.loadSigners(all)]),
      decide: (unhandled, [cycles, signers]) => this.decide(unhandled, cycles, signers),
      save: (changed, session) => this.repository.save(changed, session),
    });
    // A new condition waits for its first evaluation.
    if (changes.some(({ after: { cycle } }) => cycle.reviewAt && startOf(cycle.reviewAt) <= Date.now()))
      this.tasks.runNow(REVIEW_TASK);
    for (const {
      key,
      entry: { refusal, causationId },
    } of entries) {
      if (!refusal) continue;
      metrics.refusals.inc({ code: refusal.code });
      this.logger.info('a command was refused', { messageId: causationId, cycleId: key, code: refusal.code });
    }
  }

  private async decide(
    envelopes: readonly CycleCommandEnvelope[],
    cycles: ReadonlyMap<string, StoredCycle>,
    signers: Loaded['signers'],
  ): Promise<Decided<Command, CycleChange>> {
    const readings = await this.readingsFor(envelopes, cycles);
    const batch = new CycleBatch({
      cycles,
      readings,
      signers,
      limits: this.config.limits,
      purposes: this.config.purposes,
      now: timeAt(Date.now()),
    });
    for (const envelope of envelopes) batch.apply(envelope);
    return { entries: batch.entries, changes: batch.changes };
  }

  /** Loads the latest measurements that the conditions depend on, for the `use` and `review` commands. */
  private readingsFor(
    envelopes: readonly CycleCommandEnvelope[],
    cycles: ReadonlyMap<string, StoredCycle>,
  ): Promise<Reading[]> {
    const used = targetsOf('use', envelopes, cycles).flatMap((cycle) =>
      withDependencies(cycle, (id) => cycles.get(id)?.cycle),
    );
    const relevant = new Set([...used, ...targetsOf('review', envelopes, cycles)]);
    return this.properties.loadConditionReadings([...relevant]);
  }

  private async load(envelopes: readonly CycleCommandEnvelope[]): Promise<Map<string, StoredCycle>> {
    const ids = envelopes.flatMap(({ target, command }) => [
      ...(typeof target === 'string' ? [target] : []),
      ...(command.type === 'sign-off' && command.concession ? [command.concession.cycleId] : []),
    ]);
    const items = envelopes.flatMap(({ target }) => (typeof target === 'string' ? [] : [target.item.id]));
    const [byId, byItem] = await Promise.all([this.cycles.load(ids), this.cycles.findByItems(items)]);
    const add = (found: readonly StoredCycle[]): void => {
      for (const stored of found) if (!byId.has(stored.cycle.id)) byId.set(stored.cycle.id, stored);
    };
    add(byItem);
    // A concession's stored coverage follows the concessions that it rests on.
    const loaded = [...byId.values()].map(({ cycle }) => cycle);
    add(
      await this.cycles.loadDependencies(
        loaded.filter((cycle) => cycle.approvals.some(({ concession }) => concession)),
      ),
    );
    const used = targetsOf('use', envelopes, byId).flatMap((cycle) =>
      withDependencies(cycle, (id) => byId.get(id)?.cycle),
    );
    add(await this.cycles.findByItems(restatableItemIds(used)));
    return byId;
  }

  /** Loads the users behind the sign-offs that are passed on for them. A user who signs in person is known to be active. */
  private async loadSigners(envelopes: readonly CycleCommandEnvelope[]): Promise<Loaded['signers']> {
    const parties = envelopes.flatMap(({ command, actor }) =>
      command.type === 'sign-off' && (command.relayed || actor.channel !== 'http') ? command.parties : [],
    );
    const signers = new Map<string, { id: string; active: boolean }[]>();
    for (const { _id, active, signsFor } of await this.users.findSigners(parties))
      for (const party of signsFor) signers.set(party, [...(signers.get(party) ?? []), { id: _id, active }]);
    return signers;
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
