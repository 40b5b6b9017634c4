import { Controller } from '@nestjs/common';
import { viewOf } from '#domain';
import { CycleQueries, PropertyQueries, type HistoryEntry } from '#storage';
import { CycleAccess } from '../cycles/cycle-access.js';
import { ValidatedRequest, ApiRoute, type ApiRequest } from '../http/api-request.js';
import { orNotFound, notFound } from '../http/problem-error.js';
import { requireAccepted } from '../commands/command-client.js';

/** Where a write that answered 202 is asked after. It answers as that write would have, or 202 again. */
@Controller()
export class CommandResultsController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    private readonly access: CycleAccess,
  ) {}

  @ApiRoute('getOutcome')
  async outcome(
    @ValidatedRequest() { params: { commandId }, query, caller }: ApiRequest<'getOutcome'>,
  ): Promise<object> {
    if (!/^[\da-f]{32}$/.test(commandId)) throw notFound('command');
    const [[ofCycle], [ofProperty]] = await Promise.all([
      this.cycles.history.read([commandId]),
      this.properties.history.read([commandId]),
    ]);
    const historyEntry: HistoryEntry | undefined = ofCycle ?? ofProperty;
    const actor = historyEntry?.entry.actor;
    if (actor && !caller.isAdmin && !(actor.isUser && actor.id === caller.id)) throw notFound('command');
    if (ofCycle && ofCycle.entry.command.type !== 'create')
      await this.access.checkNotHidden(caller, ofCycle.key);
    const { key } = requireAccepted(historyEntry, commandId, query.request);
    if (ofCycle) return viewOf(await this.access.read(caller, key));
    return this.properties.viewOf(orNotFound(await this.properties.get(key), 'property'));
  }
}
