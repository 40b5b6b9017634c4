import { Injectable } from '@nestjs/common';
import type { CountersignEvent } from '#contracts';
import type { TurnRef } from '#domain';
import { derivedId } from '#runtime';
import { turnId, TurnQueries, UserQueries, type NewNotice } from '#storage';

export function yourTurn({ cycleId, approvalId, party, version }: TurnRef, userId: string): NewNotice {
  const turn = { cycleId, approvalId, party, version };
  return {
    id: derivedId('your_turn', turnId(turn), userId),
    userId,
    kind: 'your_turn',
    cycleId,
    approvalId,
    turn,
  };
}

/** Tells the users who answer for a party that its turn has begun. */
@Injectable()
export class TurnNotices {
  constructor(
    private readonly users: UserQueries,
    private readonly turns: TurnQueries,
  ) {}

  async from(events: readonly CountersignEvent[]): Promise<NewNotice[]> {
    const started = events.flatMap(({ type, data }) =>
      type === 'countersign.approval.turn-started'
        ? [{ cycleId: data.cycleId, approvalId: data.approvalId, party: data.approver, version: data.turn }]
        : [],
    );
    if (started.length === 0) return [];
    const users = await this.users.signingFor(started.map(({ party }) => party));
    const open = users.length === 0 ? [] : (await this.turns.stillOpen(started)).values();
    return [...open]
      .filter(({ placeholder }) => !placeholder)
      .flatMap((turn) =>
        users.filter(({ signsFor }) => signsFor.includes(turn.party)).map((user) => yourTurn(turn, user._id)),
      );
  }
}
