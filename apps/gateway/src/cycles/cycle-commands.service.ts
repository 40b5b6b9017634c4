import { Injectable } from '@nestjs/common';
import { CYCLE_COMMAND, TOPICS, type DataOf } from '#contracts';
import {
  decide,
  timeAt,
  usesInApproval,
  viewOf,
  type CycleDraft,
  type Command,
  type CycleView,
} from '#domain';
import { Publisher } from '#messaging';
import { derivedId, AppConfig } from '#runtime';
import { ReferenceDataQueries, CycleQueries, UserQueries } from '#storage';
import type { WriteContext } from '../http/api-request.js';
import { CommandResultPoller } from '../commands/command-result.poller.js';
import { ProblemError, problemFrom } from '../http/problem-error.js';
import { requireAccepted, commandIdOf, SOURCE } from '../commands/command-client.js';
import { CycleAccess } from './cycle-access.js';
import { draftsIn, withPartyNames } from './party-names.js';

/** For a cycle that is given none. A repeat of the request gets the same. */
export function cycleIdFor({ requestId }: WriteContext): string {
  return `c-${derivedId(requestId).slice(0, 16)}`;
}

/** The gateway decides nothing: it puts a command on Kafka, and answers with what came of it. */
@Injectable()
export class CycleCommandsService {
  private readonly outcomes: CommandResultPoller<Command>;

  constructor(
    private readonly publisher: Publisher,
    cycles: CycleQueries,
    private readonly access: CycleAccess,
    private readonly users: UserQueries,
    private readonly classes: ReferenceDataQueries,
    private readonly config: AppConfig,
  ) {
    this.outcomes = new CommandResultPoller(cycles.history, config.env.OUTCOME_WAIT_MS);
  }

  async submit(
    write: WriteContext,
    cycleId: string,
    asked: Command,
    actor = write.caller.actor,
  ): Promise<CycleView> {
    const { caller, requestId, fingerprint } = write;
    if (asked.type !== 'create') await this.access.checkNotHidden(caller, cycleId);
    await this.checkClasses(asked);
    const data: DataOf<typeof CYCLE_COMMAND> = {
      cycleId,
      actor,
      command: await withPartyNames(asked, this.users),
      fingerprint,
    };
    await this.publisher.publish(TOPICS.commands, [
      { key: cycleId, event: { id: requestId, source: SOURCE, type: CYCLE_COMMAND.type, data } },
    ]);
    const commandId = commandIdOf(write);
    const historyEntry = await this.outcomes.of(commandId);
    // Its cycle may have come into being, restricted, while the command was on its way.
    if (historyEntry?.entry.refusal && asked.type !== 'create')
      await this.access.checkNotHidden(caller, cycleId);
    const { key } = requireAccepted(historyEntry, commandId, fingerprint);
    return viewOf(await this.access.read(caller, key));
  }

  /** The same rules, tried on a cycle that is not stored. */
  async preview({ actor }: WriteContext['caller'], cycle: CycleDraft): Promise<CycleView> {
    const command = { type: 'create', cycle } as const;
    await this.checkClasses(command);
    const outcome = decide(null, await withPartyNames(command, this.users), {
      actor,
      now: timeAt(Date.now()),
      limits: this.config.limits,
      findCycle: () => undefined,
    });
    if (!outcome.accepted) throw problemFrom(outcome.refusal);
    return viewOf(outcome.cycle);
  }

  private async checkClasses(command: Command): Promise<void> {
    const approvals = command.type === 'amend' ? [{ concession: command.terms }] : draftsIn(command);
    const misplaced = await this.classes.findUsageError(approvals.flatMap(usesInApproval));
    if (misplaced) throw new ProblemError(422, misplaced.code, misplaced.message);
  }
}
