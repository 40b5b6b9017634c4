import { Injectable } from '@nestjs/common';
import type { CountersignEvent, NoticeKind } from '#contracts';
import { approvalIn, openTurnsOn, type TurnRef } from '#domain';
import {
  CycleQueries,
  NoticeQueries,
  PartyResolver,
  turnId,
  TurnQueries,
  type NewNotice,
  type UserDoc,
} from '#queries';
import { derivedId } from '#runtime';

export interface TurnChange {
  readonly turn: TurnRef;
  readonly change: 'started' | 'signed' | 'ended';
  readonly hasDueTime: boolean;
}

export function turnChangesIn(events: readonly CountersignEvent[]): TurnChange[] {
  return events.flatMap(({ type, data }): TurnChange[] => {
    if (type !== 'countersign.approval.turn-started' && type !== 'countersign.approval.turn-ended') return [];
    const turn = {
      cycleId: data.cycleId,
      approvalId: data.approvalId,
      party: data.approver,
      version: data.turn,
    };
    return [
      {
        turn,
        change: !('signed' in data) ? 'started' : data.signed ? 'signed' : 'ended',
        hasDueTime: data.dueAt !== null,
      },
    ];
  });
}

/** Builds a notice about a turn. `step` distinguishes several notices of one kind on the same turn. */
export function noticeOn(
  { cycleId, approvalId, party, version }: TurnRef,
  kind: NoticeKind,
  userId: string,
  step = 0,
): NewNotice {
  const turn = { cycleId, approvalId, party, version };
  return {
    id: derivedId(kind, cycleId, approvalId, party, version, userId, step),
    userId,
    kind,
    cycleId,
    approvalId,
    turn,
  };
}

/** Builds the notices that tell a party's users that its turn has started, or has ended without their signature. */
@Injectable()
export class TurnNotices {
  constructor(
    private readonly partyResolver: PartyResolver,
    private readonly turns: TurnQueries,
    private readonly cycles: CycleQueries,
    private readonly notices: NoticeQueries,
  ) {}

  async noticesFor(changes: readonly TurnChange[]): Promise<NewNotice[]> {
    const signed = new Set(
      changes.filter(({ change }) => change === 'signed').map(({ turn }) => JSON.stringify(turn)),
    );
    const unsigned = changes.filter(({ turn }) => !signed.has(JSON.stringify(turn)));
    const users = await this.partyResolver.usersFor([...new Set(unsigned.map(({ turn }) => turn.party))]);
    const turnsWithRecipients = (kind: TurnChange['change']): TurnRef[] =>
      unsigned
        .filter(({ change, turn }) => change === kind && users.get(turn.party)?.length)
        .map(({ turn }) => turn);
    const open = [...(await this.turns.findOpen(turnsWithRecipients('started'))).values()].filter(
      ({ placeholder }) => !placeholder,
    );
    const started = open.flatMap((turn) =>
      (users.get(turn.party) ?? []).map(({ _id }) => noticeOn(turn, 'your_turn', _id)),
    );
    return [...(await this.endNotices(turnsWithRecipients('ended'), users)), ...started];
  }

  /**
   * Builds `turn_ended` notices, only for users who were notified of the turn and whose party has no new turn on
   * the approval.
   */
  private async endNotices(
    ended: readonly TurnRef[],
    users: ReadonlyMap<string, readonly UserDoc[]>,
  ): Promise<NewNotice[]> {
    const startNotices = await this.notices.getAll(
      ended.flatMap((turn) =>
        (users.get(turn.party) ?? []).map(({ _id }) => noticeOn(turn, 'your_turn', _id).id),
      ),
    );
    const cycles = await this.cycles.load(startNotices.flatMap(({ cycleId }) => cycleId ?? []));
    return startNotices.flatMap(({ turn, userId, sequence }) => {
      const cycle = turn && cycles.get(turn.cycleId)?.cycle;
      const approval = cycle && approvalIn(cycle, turn.approvalId);
      if (!approval || openTurnsOn(approval).some(({ approver }) => approver.party.id === turn.party))
        return [];
      return [
        {
          id: derivedId('turn_ended', turnId(turn), userId),
          userId,
          kind: 'turn_ended',
          cycleId: turn.cycleId,
          approvalId: turn.approvalId,
          follows: sequence,
        },
      ];
    });
  }
}
