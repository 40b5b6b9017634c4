import { Injectable, type OnModuleInit } from '@nestjs/common';
import { pagesOf } from '#database';
import { PartyResolver, TurnQueries, UserQueries, type UserDoc } from '#queries';
import { PeriodicTasks } from '#runtime';
import { MailQueueRepository } from '../mail/mail-queue.repository.js';
import { NoticesService } from './notices.service.js';
import { noticeOn } from './turn-notices.js';

/**
 * Sweeps overlap by this much, to allow for clock skew and for a change that was stamped before a sweep but
 * stored after it.
 */
const OVERLAP_MS = 60_000;

/** Tells a user of the turns that were already open when they were added, linked to a party, or delegated to. */
@Injectable()
export class NoticeBackfill implements OnModuleInit {
  private sweptTo = new Date(0);

  constructor(
    private readonly users: UserQueries,
    private readonly turns: TurnQueries,
    private readonly partyResolver: PartyResolver,
    private readonly noticesService: NoticesService,
    private readonly mailQueue: MailQueueRepository,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(1_000, 'notify newly linked users', () => this.sweep());
  }

  private async sweep(): Promise<void> {
    const now = new Date();
    for (const user of await this.users.findWithChangedParties(this.sweptTo, now)) {
      const changed = user.reachChangesAt.findLast((time) => time <= now) ?? now;
      const caughtUpTo = (await this.mailQueue.get(user._id))?.caughtUpTo;
      if (caughtUpTo && caughtUpTo >= changed) continue;
      await this.notify(user);
      await this.mailQueue.reschedule(user._id);
      await this.mailQueue.markBackfilled(user._id, changed);
    }
    this.sweptTo = new Date(now.getTime() - OVERLAP_MS);
  }

  private async notify(user: UserDoc): Promise<void> {
    const parties = await this.partyResolver.partiesOf(user);
    for await (const turns of pagesOf((query) => this.turns.listByParties(parties, query))) {
      await this.noticesService.create(
        turns.filter(({ placeholder }) => !placeholder).map((turn) => noticeOn(turn, 'your_turn', user._id)),
      );
    }
  }
}
