import { Injectable, type OnModuleInit } from '@nestjs/common';
import { endOf, findTurn, reminderSteps, startOf } from '#domain';
import { JobScheduler } from '#messaging';
import { CycleQueries, PartyResolver, turnId } from '#queries';
import { NoticesService } from '../notices/notices.service.js';
import { noticeOn, type TurnChange } from '../notices/turn-notices.js';
import { ReminderRepository } from './reminder.repository.js';

/** Reminds and escalates, for as long as a turn with a due time lasts. */
@Injectable()
export class ReminderService implements OnModuleInit {
  constructor(
    private readonly reminders: ReminderRepository,
    private readonly cycles: CycleQueries,
    private readonly partyResolver: PartyResolver,
    private readonly noticesService: NoticesService,
    private readonly scheduler: JobScheduler,
  ) {}

  onModuleInit(): void {
    this.scheduler.registerQueue({
      name: 'reminder',
      concurrency: 16,
      findDue: (by) => this.reminders.findDue(by),
      process: (id) => this.sendDueReminders(id),
    });
  }

  async schedule(changes: readonly TurnChange[]): Promise<void> {
    const timed = changes.filter(({ hasDueTime }) => hasDueTime);
    const started = timed.filter(({ change }) => change === 'started');
    const cycles = await this.cycles.load(started.map(({ turn }) => turn.cycleId));
    await this.reminders.add(
      started.flatMap(({ turn }) => {
        const open = findTurn(cycles.get(turn.cycleId)?.cycle, turn);
        if (!open?.dueAt || open.approver.party.placeholder) return [];
        // A reminder that would have come before the turn began is not sent, unless the turn began overdue.
        const since = endOf(open.dueAt) <= startOf(open.since) ? 0 : startOf(open.since);
        const { next } = reminderSteps(open.approval.chase, open.dueAt, since, since);
        return next === null ? [] : [{ turn, doneThrough: new Date(since), dueAt: new Date(next) }];
      }),
    );
    await this.reminders.remove(
      timed.filter(({ change }) => change !== 'started').map(({ turn }) => turnId(turn)),
    );
  }

  private async sendDueReminders(id: string): Promise<void> {
    const reminder = await this.reminders.get(id);
    const now = Date.now();
    if (!reminder || reminder.dueAt.getTime() > now) return;
    const { turn } = reminder;
    const open = findTurn(await this.cycles.get(turn.cycleId), turn);
    if (!open?.dueAt) return this.reminders.remove([id]);
    const { steps, next } = reminderSteps(
      open.approval.chase,
      open.dueAt,
      reminder.doneThrough.getTime(),
      now,
    );
    const approverIds = ((await this.partyResolver.usersFor([turn.party])).get(turn.party) ?? []).map(
      ({ _id }) => _id,
    );
    await this.noticesService.create(
      steps.flatMap(({ kind, at, to }) =>
        (to === undefined ? approverIds : [to]).map((userId) => noticeOn(turn, kind, userId, at)),
      ),
    );
    await (next === null
      ? this.reminders.remove([id])
      : this.reminders.advance(reminder, new Date(now), new Date(next)));
  }
}
