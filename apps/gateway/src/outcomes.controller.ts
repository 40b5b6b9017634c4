import { Controller } from '@nestjs/common';
import { viewOf } from '#domain';
import { CycleQueries } from '#storage';
import { CycleAccess } from './cycles/cycle-access.js';
import { Checked, Serves, type Call } from './http/call.js';
import { missing } from './http/problem.js';
import { accepted } from './http/submit.js';

/** Where a write that answered 202 is asked after. It answers as that write would have, or 202 again. */
@Controller()
export class OutcomesController {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly access: CycleAccess,
  ) {}

  @Serves('getOutcome')
  async outcome(@Checked() { params: { commandId }, caller }: Call<'getOutcome'>): Promise<object> {
    if (!/^[\da-f]{32}$/.test(commandId)) throw missing('command');
    const [sealed] = await this.cycles.history.read([commandId]);
    const actor = sealed?.entry.actor;
    if (actor && !caller.isAdmin && !(actor.isUser && actor.id === caller.id)) throw missing('command');
    return viewOf(await this.access.read(caller, accepted(sealed, commandId).key));
  }
}
