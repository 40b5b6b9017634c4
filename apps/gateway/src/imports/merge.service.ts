import { Injectable } from '@nestjs/common';
import {
  differenceOf,
  holdsForObjections,
  mayChange,
  timeAt,
  type Actor,
  type Cycle,
  type Difference,
  type NewSignOff,
  type Returned,
  type SignOff,
} from '#domain';
import { CycleQueries, HoldQueries, ReturnedCycleQueries, UserQueries } from '#queries';
import { AppConfig, derivedId } from '#runtime';
import { CycleAccess } from '../cycles/cycle-access.js';
import { CycleCommandsService } from '../cycles/cycle-commands.service.js';
import { HoldsService } from '../holds/holds.service.js';
import type { WriteContext } from '../http/api-request.js';
import { CommandPendingError, notFound, ProblemError } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { ImportAccess } from './import-access.js';

const asFileActor = (caller: Caller): Actor => ({ ...caller.actor, channel: 'file' });

const withoutCommands = ({ cycleId, signOffs, others }: Difference): Difference => ({
  cycleId,
  signOffs,
  others,
});

/** Compares a cycle with the copy that a partner has returned in a file, and merges the new signatures. */
@Injectable()
export class MergeService {
  constructor(
    private readonly imports: ImportAccess,
    private readonly returnedCycles: ReturnedCycleQueries,
    private readonly access: CycleAccess,
    private readonly cycles: CycleQueries,
    private readonly commands: CycleCommandsService,
    private readonly holds: HoldsService,
    private readonly storedHolds: HoldQueries,
    private readonly users: UserQueries,
    private readonly config: AppConfig,
  ) {}

  async compareCycle(caller: Caller, cycleId: string, returned: Returned): Promise<Difference> {
    const cycle = await this.access.read(caller, cycleId);
    if (cycle.createdAt !== returned.started) throw notFound('cycle');
    return withoutCommands(await this.compare(cycle, returned, caller));
  }

  async compareImport(caller: Caller, importId: string): Promise<Difference[]> {
    const items: Difference[] = [];
    for (const { cycle, draft } of await this.loadReturnedCycles(caller, importId))
      items.push(withoutCommands(await this.compare(cycle, draft, caller)));
    return items;
  }

  async merge(write: WriteContext, importId: string): Promise<Difference[]> {
    const returned = await this.loadReturnedCycles(write.caller, importId);
    const foreign = returned.find(({ cycle }) => !mayChange(cycle, write.caller.actor));
    if (foreign)
      throw new ProblemError(
        403,
        'forbidden',
        `only an admin or the requester of '${foreign.cycle.id}' may merge into it`,
      );
    const items: Difference[] = [];
    for (const { cycle, draft } of returned) {
      await this.placeHolds(write, importId, cycle, draft);
      const { commands, signOffs, ...rest } = await this.compare(cycle, draft, write.caller);
      const submitted: NewSignOff[] = [];
      for (const [at, signOff] of signOffs.entries())
        submitted.push({ ...signOff, refusal: await this.submit(write, cycle.id, commands[at]) });
      items.push({ ...rest, signOffs: submitted });
    }
    return items;
  }

  /** Places the holds that the import has not: the cycle may have changed since, or an older release imported the file. */
  private async placeHolds(
    write: WriteContext,
    importId: string,
    cycle: Cycle,
    returned: Returned,
  ): Promise<void> {
    const holds = holdsForObjections(cycle, returned, importId, timeAt(Date.now()));
    const stored = await this.storedHolds.load(holds.map(({ id }) => id));
    for (const hold of holds.filter(({ id }) => !stored.has(id))) {
      try {
        await this.holds.place({ ...write, requestId: derivedId(write.requestId, hold.id) }, hold);
      } catch (error) {
        if (error instanceof CommandPendingError)
          throw new ProblemError(503, 'unavailable', 'the holds are not being placed. Merge again');
        if (!(error instanceof ProblemError && error.code === 'hold_exists')) throw error;
      }
    }
  }

  private async loadReturnedCycles(
    caller: Caller,
    importId: string,
  ): Promise<{ cycle: Cycle; draft: Returned }[]> {
    await this.imports.readDone(caller, importId);
    const found = [];
    for await (const { cycleId, returned } of this.returnedCycles.findByImport(importId))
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
    const ours = await this.ownParties(
      draft.approvals.flatMap(({ signatures }) =>
        signatures.filter(({ statusOnly }) => statusOnly).map(({ party }) => party),
      ),
    );
    const context = {
      actor: asFileActor(caller),
      now: timeAt(Date.now()),
      limits: this.config.limits,
      findCycle: (id: string) => cited.get(id)?.cycle,
    };
    return differenceOf(cycle, draft, context, (party) => ours.has(party));
  }

  /** The parties that are users here, active or not, or that a user signs for. */
  private async ownParties(parties: readonly string[]): Promise<Set<string>> {
    if (parties.length === 0) return new Set();
    const [users, signers] = await Promise.all([
      this.users.getAll(parties),
      this.users.findByParties(parties),
    ]);
    return new Set([...users.keys(), ...signers.flatMap(({ signsFor }) => signsFor)]);
  }

  /**
   * Submits one sign-off, and returns its refusal if any. Sign-offs go one at a time, since each may unblock the
   * next.
   */
  private async submit(
    write: WriteContext,
    cycleId: string,
    command: SignOff | undefined,
  ): Promise<NewSignOff['refusal']> {
    const requestId = derivedId(write.requestId, cycleId, JSON.stringify(command));
    try {
      if (command)
        await this.commands.submit({ ...write, requestId }, cycleId, command, asFileActor(write.caller));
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
