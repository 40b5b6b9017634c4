import { Injectable } from '@nestjs/common';
import { hasRole, ROLES, type CountersignEvent, type NoticeKind } from '#contracts';
import type { EntryBody, HistoryQueries } from '#database';
import { isSimilarItem, itemsNamedIn, type HoldEventData, type ItemRef } from '#domain';
import { CycleQueries, HoldQueries, UserQueries, type NewNotice } from '#queries';
import { derivedId } from '#runtime';
import { NoticeRecipients } from './notice-recipients.js';

type HoldEvent = Extract<CountersignEvent, { type: 'countersign.hold.placed' | 'countersign.hold.lifted' }>;

/** The holds that one command brought about by withdrawing rejections. */
interface Withdrawal {
  readonly cycleId: string;
  /** The cycle's version after the command. */
  readonly version: number;
  readonly holds: HoldEventData['hold.placed'][];
}

/** Builds the notices that an item was put on hold, or that a hold was lifted. */
@Injectable()
export class HoldNotices {
  constructor(
    private readonly holds: HoldQueries,
    private readonly cycles: CycleQueries,
    private readonly users: UserQueries,
    private readonly recipients: NoticeRecipients,
  ) {}

  async noticesFor(events: readonly CountersignEvent[]): Promise<NewNotice[]> {
    const notices: NewNotice[] = [];
    const withdrawals = new Map<string, Withdrawal>();
    for (const event of events) {
      if (event.type !== 'countersign.hold.placed' && event.type !== 'countersign.hold.lifted') continue;
      if ('cycleId' in event.data) {
        const { cycleId, version } = event.data;
        const key = JSON.stringify([cycleId, version]);
        const withdrawal = withdrawals.get(key) ?? { cycleId, version, holds: [] };
        withdrawal.holds.push(event.data);
        withdrawals.set(key, withdrawal);
      } else notices.push(...(await this.ofStoredHold(event)));
    }
    for (const withdrawal of withdrawals.values()) notices.push(...(await this.ofWithdrawal(withdrawal)));
    return notices;
  }

  private async ofStoredHold({ id, type, data }: HoldEvent): Promise<NewNotice[]> {
    const hold = (await this.holds.load([data.holdId])).get(data.holdId)?.hold;
    if (!hold) return [];
    const isLifted = type === 'countersign.hold.lifted';
    const holders = hold.cause === 'placed' ? [hold.by.id] : await this.recipients.behind([hold.by.id]);
    const concerned = [...(await this.responsibleFor([hold.item])), ...(isLifted ? holders : [])];
    const actorId = isLifted ? data.by : await actorIn(this.holds.history, hold.id, () => true);
    const name = (isLifted ? hold.lifted?.by : hold.by)?.name;
    return (await this.recipients.among(concerned, actorId, hold.origin?.cycleId)).map((userId) => ({
      id: derivedId(id, userId),
      userId,
      kind: isLifted ? 'hold_lifted' : 'hold_placed',
      item: hold.item,
      detail: name ? `${name}: ${data.reason}` : data.reason,
    }));
  }

  /** A notice's id derives from the command, so a user gets one even if the command's events come in two batches. */
  private async ofWithdrawal({ cycleId, version, holds }: Withdrawal): Promise<NewNotice[]> {
    const actorId = await actorIn(this.cycles.history, cycleId, (entry) => entry.version === version);
    const notices = new Map<string, NewNotice>();
    const tell = async (
      kind: NoticeKind,
      userIds: readonly string[],
      detail: string | undefined,
    ): Promise<void> => {
      for (const userId of await this.recipients.among(userIds, actorId, cycleId))
        notices.set(userId, {
          id: derivedId('hold', cycleId, version, userId),
          userId,
          kind,
          cycleId,
          detail,
        });
    };
    await tell('hold_placed', await this.responsibleFor(holds.map(({ item }) => item)), holds[0]?.reason);
    for (const [party, reason] of new Map(holds.map(({ by, reason }) => [by, reason])))
      await tell('rejection_held', await this.recipients.behind([party]), reason);
    return [...notices.values()];
  }

  /** The quality users, and the requesters of the cycles that name these items. */
  private async responsibleFor(items: readonly ItemRef[]): Promise<string[]> {
    const [quality, cycles] = await Promise.all([
      this.users.findByRoles(ROLES.filter((role) => hasRole([role], 'quality'))),
      this.cycles.findByItems(items.map(({ id }) => id)),
    ]);
    const requesters = cycles
      .filter(({ cycle }) =>
        itemsNamedIn(cycle).some((named) => items.some((item) => isSimilarItem(named, item))),
      )
      .flatMap(({ cycle }) => cycle.requester ?? []);
    return [...quality.map(({ _id }) => _id), ...requesters];
  }
}

/** The id of whoever sent the first accepted command that matches. A hold's event may name the party who said no instead. */
async function actorIn<Command>(
  history: HistoryQueries<Command>,
  id: string,
  matches: (entry: EntryBody<Command>) => boolean,
): Promise<string | undefined> {
  for await (const { body } of history.chain(id)) {
    const entry = JSON.parse(body) as EntryBody<Command>;
    if (!entry.refusal && matches(entry)) return entry.actor.id;
  }
  return undefined;
}
