import { Injectable } from '@nestjs/common';
import { Chores } from '#runtime';
import { Mailboxes, pagesOf, Reach, TurnQueries, UserQueries, type UserDoc } from '#storage';
import { NoticeBoard } from './notice-board.js';
import { noticeOn } from './turn-notices.js';

/** Covers a change that was stamped before a sweep but stored after it, and clocks that differ. */
const OVERLAP_MS = 60_000;

/** Tells a user of the turns that were already open when they were added, linked to a party, or delegated to. */
@Injectable()
export class CatchUp {
  private sweptTo = new Date(0);

  constructor(
    private readonly users: UserQueries,
    private readonly turns: TurnQueries,
    private readonly reach: Reach,
    private readonly board: NoticeBoard,
    private readonly mailboxes: Mailboxes,
    chores: Chores,
  ) {
    chores.every(1_000, 'notify newly linked users', () => this.sweep());
  }

  private async sweep(): Promise<void> {
    const now = new Date();
    for (const user of await this.users.whoseReachChanged(this.sweptTo, now)) {
      const changed = user.reachChangesAt.findLast((time) => time <= now) ?? now;
      const caughtUpTo = (await this.mailboxes.get(user._id))?.caughtUpTo;
      if (caughtUpTo && caughtUpTo >= changed) continue;
      await this.notify(user);
      await this.mailboxes.reconsider(user._id);
      await this.mailboxes.markCaughtUp(user._id, changed);
    }
    this.sweptTo = new Date(now.getTime() - OVERLAP_MS);
  }

  private async notify(user: UserDoc): Promise<void> {
    const parties = await this.reach.partiesOf(user);
    for await (const turns of pagesOf((query) => this.turns.of(parties, query))) {
      await this.board.post(
        turns.filter(({ placeholder }) => !placeholder).map((turn) => noticeOn(turn, 'your_turn', user._id)),
      );
    }
  }
}
