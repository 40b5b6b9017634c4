import { Injectable } from '@nestjs/common';
import { Chores } from '#runtime';
import { Mailboxes, NoticeStore, pagesOf, TurnQueries, UserQueries, type UserDoc } from '#storage';
import { yourTurn } from './turn-notices.js';

/** Covers a change that was stamped before a sweep but stored after it, and clocks that differ. */
const OVERLAP_MS = 60_000;

/** Tells a user of the turns that were already open when they were added, or linked to a party. */
@Injectable()
export class CatchUp {
  private sweptTo = new Date(0);

  constructor(
    private readonly users: UserQueries,
    private readonly turns: TurnQueries,
    private readonly notices: NoticeStore,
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
      await this.mailboxes.markCaughtUp(user._id, changed);
    }
    this.sweptTo = new Date(now.getTime() - OVERLAP_MS);
  }

  private async notify(user: UserDoc): Promise<void> {
    for await (const turns of pagesOf((query) => this.turns.of(user.signsFor, query))) {
      await this.notices.record(
        turns.filter(({ placeholder }) => !placeholder).map((turn) => yourTurn(turn, user._id)),
      );
    }
  }
}
