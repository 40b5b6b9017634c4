import { Injectable } from '@nestjs/common';
import { HOLD_COMMAND, TOPICS, type HoldView } from '#contracts';
import type { HistoryQueries } from '#database';
import {
  itemOfImpliedHold,
  mayLift,
  startOf,
  type HoldCommand,
  type HoldWithState,
  type ItemRef,
  type PlaceHold,
} from '#domain';
import { HoldQueries, ShippingService } from '#queries';
import { CommandClient, type CommandTarget } from '../commands/command-client.js';
import { CycleAccess } from '../cycles/cycle-access.js';
import type { WriteContext } from '../http/api-request.js';
import { orNotFound } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';

/** Places, lifts and reads holds. A hold that follows from a restricted cycle is as hidden as that cycle. */
@Injectable()
export class HoldsService implements CommandTarget<HoldCommand, HoldView> {
  readonly history: HistoryQueries<HoldCommand>;

  constructor(
    private readonly client: CommandClient,
    private readonly holds: HoldQueries,
    private readonly shipping: ShippingService,
    private readonly access: CycleAccess,
  ) {
    this.history = holds.history;
  }

  place(write: WriteContext, hold: PlaceHold['hold']): Promise<HoldView> {
    return this.send(write, hold.id, { type: 'place-hold', hold });
  }

  async lift(write: WriteContext, id: string, reason: string): Promise<HoldView> {
    const { state, ...hold } = await this.find(write.caller, id);
    const implied = hold.cause === 'withdrawn_rejection' ? hold : undefined;
    return this.send(write, id, { type: 'lift-hold', reason, parties: write.caller.parties, implied });
  }

  async list(caller: Caller, item: ItemRef): Promise<HoldView[]> {
    return (await this.visibleOn(caller, item))
      .toSorted(
        (one, other) => startOf(other.placedAt) - startOf(one.placedAt) || one.id.localeCompare(other.id),
      )
      .map((hold) => holdView(hold, caller));
  }

  async viewOf(id: string, caller: Caller): Promise<HoldView> {
    return holdView(await this.find(caller, id), caller);
  }

  private send(write: WriteContext, holdId: string, command: HoldCommand): Promise<HoldView> {
    const data = { holdId, actor: write.caller.actor, command, fingerprint: write.fingerprint };
    return this.client.send(this, write, {
      topic: TOPICS.holds,
      messageType: HOLD_COMMAND,
      key: holdId,
      data,
    });
  }

  private async find(caller: Caller, id: string): Promise<HoldWithState> {
    const item = (await this.holds.load([id])).get(id)?.hold.item ?? itemOfImpliedHold(id);
    return orNotFound(item && (await this.visibleOn(caller, item)).find((hold) => hold.id === id), 'hold');
  }

  private async visibleOn(caller: Caller, item: ItemRef): Promise<HoldWithState[]> {
    const holds = await this.shipping.holdsOn(item);
    const hidden = await this.access.findHidden(
      caller,
      holds.flatMap(({ origin }) => origin?.cycleId ?? []),
    );
    return holds.filter(({ origin }) => !origin || !hidden.has(origin.cycleId));
  }
}

function holdView(hold: HoldWithState, { actor, parties }: Caller): HoldView {
  const { origin, ...shown } = hold;
  return {
    ...shown,
    cycleId: origin?.cycleId,
    approvalId: origin?.approvalId,
    mayLift: hold.state === 'active' && mayLift(hold, actor, parties),
  };
}
