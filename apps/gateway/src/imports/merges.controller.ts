import { Controller } from '@nestjs/common';
import type { Page } from '#contracts';
import {
  differenceOf,
  mayChange,
  timeAt,
  type Actor,
  type Cycle,
  type Returned,
  type Difference,
  type NewSignOff,
  type SignOff,
} from '#domain';
import { derivedId, AppConfig } from '#runtime';
import { CycleQueries, ReturnedCycleRepository } from '#storage';
import { CycleAccess } from '../cycles/cycle-access.js';
import { CycleCommandsService } from '../cycles/cycle-commands.service.js';
import { ValidatedRequest, ApiRoute, type ApiRequest, type WriteContext } from '../http/api-request.js';
import { notFound, ProblemError, CommandPendingError } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { ImportAccess } from './import-access.js';

const asFileActor = (caller: Caller): Actor => ({ ...caller.actor, channel: 'file' });

const shown = ({ cycleId, signOffs, others }: Difference): Difference => ({ cycleId, signOffs, others });

/** A file that we exported has come back, perhaps with more signatures. */
@Controller()
export class MergesController {
  constructor(
    private readonly imports: ImportAccess,
    private readonly returns: ReturnedCycleRepository,
    private readonly access: CycleAccess,
    private readonly cycles: CycleQueries,
    private readonly commands: CycleCommandsService,
    private readonly config: AppConfig,
  ) {}

  @ApiRoute('compareCycle')
  async comparison(
    @ValidatedRequest() { params, body, caller }: ApiRequest<'compareCycle'>,
  ): Promise<Difference> {
    const cycle = await this.access.read(caller, params.cycleId);
    if (cycle.createdAt !== body.started) throw notFound('cycle');
    return shown(await this.compare(cycle, body, caller));
  }

  @ApiRoute('getDifference')
  async difference(
    @ValidatedRequest() { params, caller }: ApiRequest<'getDifference'>,
  ): Promise<Page<Difference>> {
    const items: Difference[] = [];
    for (const { cycle, draft } of await this.returned(caller, params.importId))
      items.push(shown(await this.compare(cycle, draft, caller)));
    return { items, next: null };
  }

  @ApiRoute('mergeImport')
  async merge(@ValidatedRequest() call: ApiRequest<'mergeImport'>): Promise<Page<Difference>> {
    const returned = await this.returned(call.caller, call.params.importId);
    const foreign = returned.find(({ cycle }) => !mayChange(cycle, call.caller.actor));
    if (foreign)
      throw new ProblemError(
        403,
        'forbidden',
        `only an admin or the requester of '${foreign.cycle.id}' may merge into it`,
      );
    const items: Difference[] = [];
    for (const { cycle, draft } of returned) {
      const { commands, signOffs, ...rest } = await this.compare(cycle, draft, call.caller);
      const submitted: NewSignOff[] = [];
      for (const [at, signOff] of signOffs.entries())
        submitted.push({ ...signOff, refusal: await this.submit(call, cycle.id, commands[at]) });
      items.push({ ...rest, signOffs: submitted });
    }
    return { items, next: null };
  }

  private async returned(caller: Caller, importId: string): Promise<{ cycle: Cycle; draft: Returned }[]> {
    await this.imports.done(caller, importId);
    const found = [];
    for await (const { cycleId, returned } of this.returns.findByImport(importId))
      found.push({ cycle: await this.access.read(caller, cycleId), draft: returned });
    return found;
  }

  private async compare(
    cycle: Cycle,
    draft: Returned,
    caller: Caller,
  ): Promise<ReturnType<typeof differenceOf>> {
    const cited = await this.cycles.load(
      draft.approvals.flatMap(({ signatures }) =>
        signatures.flatMap(({ concession }) => concession?.cycleId ?? []),
      ),
    );
    return differenceOf(cycle, draft, {
      actor: asFileActor(caller),
      now: timeAt(Date.now()),
      limits: this.config.limits,
      findCycle: (id) => cited.get(id)?.cycle,
    });
  }

  /** One at a time, since each may open the way for the next. */
  private async submit(
    call: WriteContext,
    cycleId: string,
    command: SignOff | undefined,
  ): Promise<NewSignOff['refusal']> {
    const requestId = derivedId(call.requestId, cycleId, JSON.stringify(command));
    try {
      if (command)
        await this.commands.submit({ ...call, requestId }, cycleId, command, asFileActor(call.caller));
      return null;
    } catch (error) {
      if (error instanceof CommandPendingError)
        throw new ProblemError(
          503,
          'unavailable',
          'the sign-offs are not being decided. Merge again: what was taken is not taken twice',
        );
      if (!(error instanceof ProblemError)) throw error;
      return { code: error.code, message: error.message };
    }
  }
}
