import { Controller } from '@nestjs/common';
import type { CommandTarget } from '../commands/command-client.js';
import { CommandFailures } from '../commands/command-failures.js';
import { requireAccepted } from '../commands/require-accepted.js';
import { CycleCommandsService } from '../cycles/cycle-commands.service.js';
import { HoldsService } from '../holds/holds.service.js';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { CommandPendingError, notFound } from '../http/problem-error.js';
import { ValuesCommandsService } from '../properties/values-commands.service.js';

/** Returns the result of a write that answered 202: the answer that the write would have given, or 202 again. */
@Controller()
export class CommandResultsController {
  /** A new aggregate adds its service here. */
  private readonly targets: readonly CommandTarget<unknown, object>[];

  constructor(
    private readonly failures: CommandFailures,
    cycles: CycleCommandsService,
    values: ValuesCommandsService,
    holds: HoldsService,
  ) {
    this.targets = [cycles, values, holds];
  }

  @ApiRoute('getOutcome')
  async result(
    @ValidatedRequest() { params: { commandId }, query, caller }: ApiRequest<'getOutcome'>,
  ): Promise<object> {
    if (!/^[\da-f]{32}$/.test(commandId)) throw notFound('command');
    for (const target of this.targets) {
      const [result] = await target.history.read([commandId]);
      if (!result) continue;
      const { actor } = result.entry;
      if (!caller.isAdmin && !(actor.isUser && actor.id === caller.id)) throw notFound('command');
      await target.checkVisible?.(result, caller);
      return target.viewOf(requireAccepted(result, commandId, query.request).key, caller);
    }
    await this.failures.checkNotFailed(commandId, caller);
    throw new CommandPendingError(commandId, query.request);
  }
}
