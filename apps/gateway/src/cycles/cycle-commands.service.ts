import { Injectable } from '@nestjs/common';
import { CYCLE_COMMAND, exceededCount, listEntriesIn, TOPICS, type DataOf } from '#contracts';
import type { HistoryEntry, HistoryQueries } from '#database';
import {
  decide,
  findUsageError,
  timeAt,
  usesInApproval,
  viewOf,
  withConcessionKinds,
  type Command,
  type CycleDraft,
  type CycleView,
} from '#domain';
import { CycleQueries, ReferenceDataQueries, UserQueries } from '#queries';
import { AppConfig, derivedId } from '#runtime';
import { CommandClient, type CommandTarget } from '../commands/command-client.js';
import type { WriteContext } from '../http/api-request.js';
import { ProblemError, problemFrom } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { CycleAccess } from './cycle-access.js';
import { CycleViews } from './cycle-views.js';
import { draftsIn, withPartyNames } from './party-names.js';

/** Derives an id for a cycle that was sent without one. A repeat of the request gets the same id. */
export function cycleIdFor({ requestId }: WriteContext): string {
  return `c-${derivedId(requestId).slice(0, 16)}`;
}

/** Sends commands on cycles to the approvals service, after the checks that need the gateway's own data. */
@Injectable()
export class CycleCommandsService implements CommandTarget<Command, CycleView> {
  readonly history: HistoryQueries<Command>;

  constructor(
    private readonly client: CommandClient,
    cycles: CycleQueries,
    private readonly access: CycleAccess,
    private readonly views: CycleViews,
    private readonly users: UserQueries,
    private readonly referenceData: ReferenceDataQueries,
    private readonly config: AppConfig,
  ) {
    this.history = cycles.history;
  }

  async submit(
    write: WriteContext,
    cycleId: string,
    command: Command,
    actor = write.caller.actor,
  ): Promise<CycleView> {
    const { caller, fingerprint } = write;
    // A template gives its items to many approvals, so a command can be far larger than its request.
    const exceeded = exceededCount(listEntriesIn(command), this.config.limits);
    if (exceeded) throw problemFrom(exceeded);
    if (command.type !== 'create') await this.access.checkNotHidden(caller, cycleId);
    const data: DataOf<typeof CYCLE_COMMAND> = {
      cycleId,
      actor,
      command: await this.prepare(command),
      fingerprint,
    };
    return this.client.send(this, write, {
      topic: TOPICS.commands,
      messageType: CYCLE_COMMAND,
      key: cycleId,
      data,
    });
  }

  async checkVisible({ key, entry }: HistoryEntry<Command>, caller: Caller): Promise<void> {
    if (entry.command.type !== 'create') await this.access.checkNotHidden(caller, key);
  }

  async viewOf(cycleId: string, caller: Caller): Promise<CycleView> {
    return this.views.of(caller, await this.access.read(caller, cycleId));
  }

  /** Runs `decide` on a draft, and returns the resulting cycle without storing it. */
  async preview({ actor }: WriteContext['caller'], cycle: CycleDraft): Promise<CycleView> {
    const outcome = decide(null, await this.prepare({ type: 'create', cycle }), {
      actor,
      now: timeAt(Date.now()),
      limits: this.config.limits,
      findCycle: () => undefined,
    });
    if (!outcome.accepted) throw problemFrom(outcome.refusal);
    return viewOf(outcome.cycle);
  }

  /** Checks a command's classes, and applies what the reference data and the users' names say. */
  private async prepare(command: Command): Promise<Command> {
    const uses = (command.type === 'amend' ? [{ concession: command.terms }] : draftsIn(command)).flatMap(
      usesInApproval,
    );
    const classes = await this.referenceData.loadFor(uses.map(({ id }) => id));
    const usageError = findUsageError(uses, classes);
    if (usageError) throw new ProblemError(422, usageError.code, usageError.message);
    return withPartyNames(withConcessionKinds(command, classes), this.users);
  }
}
