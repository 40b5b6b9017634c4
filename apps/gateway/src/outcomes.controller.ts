import { Controller } from '@nestjs/common';
import { viewOf } from '#domain';
import { CycleQueries, PropertyQueries, type Sealed } from '#storage';
import { CycleAccess } from './cycles/cycle-access.js';
import { Checked, Serves, type Call } from './http/call.js';
import { found, missing } from './http/problem.js';
import { accepted } from './http/submit.js';

/** Where a write that answered 202 is asked after. It answers as that write would have, or 202 again. */
@Controller()
export class OutcomesController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    private readonly access: CycleAccess,
  ) {}

  @Serves('getOutcome')
  async outcome(@Checked() { params: { commandId }, query, caller }: Call<'getOutcome'>): Promise<object> {
    if (!/^[\da-f]{32}$/.test(commandId)) throw missing('command');
    const [[ofCycle], [ofProperty]] = await Promise.all([
      this.cycles.history.read([commandId]),
      this.properties.history.read([commandId]),
    ]);
    const sealed: Sealed | undefined = ofCycle ?? ofProperty;
    const actor = sealed?.entry.actor;
    if (actor && !caller.isAdmin && !(actor.isUser && actor.id === caller.id)) throw missing('command');
    if (ofCycle && ofCycle.entry.command.type !== 'create')
      await this.access.checkNotHidden(caller, ofCycle.key);
    const { key } = accepted(sealed, commandId, query.request);
    if (ofCycle) return viewOf(await this.access.read(caller, key));
    return this.properties.viewOf(found(await this.properties.get(key), 'property'));
  }
}
