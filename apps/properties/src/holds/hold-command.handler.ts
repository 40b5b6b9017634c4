import { Injectable } from '@nestjs/common';
import type { DataOf, HOLD_COMMAND } from '#contracts';
import { chainEntry, NO_HISTORY } from '#database';
import { decideHold, timeAt, type HoldCommand, type Time } from '#domain';
import { CommandHandler, type Decided } from '#messaging';
import { HoldQueries, type StoredHold } from '#queries';
import { HoldRepository, type HoldChange } from './hold.repository.js';

export type HoldCommandEnvelope = DataOf<typeof HOLD_COMMAND> & {
  readonly entryId: string;
  readonly causationId: string;
};

/** Places and lifts holds. */
@Injectable()
export class HoldCommandHandler {
  constructor(
    private readonly handler: CommandHandler<HoldCommand>,
    private readonly holds: HoldQueries,
    private readonly repository: HoldRepository,
  ) {}

  async handle(envelopes: readonly HoldCommandEnvelope[]): Promise<void> {
    await this.handler.handleCommands(envelopes, {
      load: (all) => this.holds.load(all.map(({ holdId }) => holdId)),
      decide: (unhandled, holds) => Promise.resolve(decideAll(unhandled, holds, timeAt(Date.now()))),
      save: (changes, session) => this.repository.save(changes, session),
    });
  }
}

function decideAll(
  envelopes: readonly HoldCommandEnvelope[],
  loaded: ReadonlyMap<string, StoredHold>,
  at: Time,
): Decided<HoldCommand, HoldChange> {
  const changes = new Map<string, HoldChange>();
  const entries = envelopes.map(({ entryId, causationId, holdId, actor, command, fingerprint }) => {
    const current = changes.get(holdId)?.after ?? loaded.get(holdId);
    const { hold, events, refusal } = decideHold(current?.hold ?? null, command, actor, at);
    const version = hold ? 1 + Number(!!hold.lifted) : 0;
    const entry = chainEntry(entryId, holdId, hold ? (current?.head ?? NO_HISTORY) : null, {
      at,
      actor,
      causationId,
      version,
      command,
      refusal,
      events,
      fingerprint,
    });
    if (hold)
      changes.set(holdId, {
        before: loaded.get(holdId),
        after: { hold, head: { sequence: entry.sequence, hash: entry.hash } },
      });
    return command.type === 'place-hold' ? { ...entry, importId: command.importId } : entry;
  });
  return { entries, changes: [...changes.values()] };
}
