import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { COMMAND_FAILED, DeadLetterRepository, failureMessage, type FailedCommand } from '#messaging';
import { batchCalls, Logger } from '#runtime';
import { notFound, ProblemError } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';

/** The pause between queries. An ordinary command has its result before the first, and so costs none. */
const POLL_MS = 300;

/** Reports the commands that became dead letters. They have no history entry, and would otherwise stay pending. */
@Injectable()
export class CommandFailures {
  constructor(
    private readonly deadLetters: DeadLetterRepository,
    private readonly logger: Logger,
  ) {}

  /**
   * Resolves as `result` does, unless the attempt that was sent at `sentAt` becomes a dead letter first.
   * @throws ProblemError `command_failed`
   */
  async watch<Entry>(
    commandId: string,
    sentAt: string,
    result: Promise<Entry | null>,
  ): Promise<Entry | null> {
    let waiting = true;
    const failure = async (): Promise<null> => {
      for (await sleep(POLL_MS); waiting; await sleep(POLL_MS)) {
        const failures = await this.failuresOf(commandId).catch(() => []);
        const own = failures.find((one) => one.sentAt === sentAt);
        if (own) throw problemFor(own);
      }
      return null;
    };
    const entry = await Promise.race([result, failure()]).finally(() => (waiting = false));
    // This attempt is pending, so its `Location` must not report the failure of an earlier one.
    if (!entry)
      this.deadLetters
        .markResent(commandId, sentAt)
        .catch((error: unknown) => this.logger.warn('dead letters were not marked as sent again', { error }));
    return entry;
  }

  /** @throws ProblemError `command_failed`, if the command is a dead letter that was not replayed. */
  async checkNotFailed(commandId: string, caller: Caller): Promise<void> {
    const [failure] = await this.failuresOf(commandId);
    if (!failure) return;
    const { senderId = caller.id } = failure;
    throw caller.isAdmin || senderId === caller.id ? problemFor(failure) : notFound('command');
  }

  private readonly failuresOf = batchCalls(1_000, async (commandIds: string[]) => {
    const failures = await this.deadLetters.findFailedCommands(commandIds);
    return commandIds.map((id) => failures.filter(({ commandId }) => commandId === id));
  });
}

function problemFor({ deadLetterId }: FailedCommand): ProblemError {
  return new ProblemError(500, COMMAND_FAILED, failureMessage(deadLetterId), { deadLetterId });
}
