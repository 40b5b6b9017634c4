import { Injectable } from '@nestjs/common';
import { chaseSteps, endOf, findTurn, startOf } from '#domain';
import { Alarms } from '#messaging';
import { Chases, CycleQueries, Reach, turnId } from '#storage';
import { NoticeBoard } from './notice-board.js';
import { noticeOn, type TurnChange } from './turn-notices.js';

/** Reminds and escalates, for as long as a turn with a due time lasts. */
@Injectable()
export class Chaser {
  constructor(
    private readonly chases: Chases,
    private readonly cycles: CycleQueries,
    private readonly reach: Reach,
    private readonly board: NoticeBoard,
    alarms: Alarms,
  ) {
    alarms.define({
      name: 'reminder',
      concurrency: 16,
      findDue: (by) => chases.due(by),
      act: (id) => this.chase(id),
    });
  }

  async follow(changes: readonly TurnChange[]): Promise<void> {
    const timed = changes.filter(({ hasDueTime }) => hasDueTime);
    const started = timed.filter(({ change }) => change === 'started');
    const cycles = await this.cycles.load(started.map(({ turn }) => turn.cycleId));
    await this.chases.start(
      started.flatMap(({ turn }) => {
        const open = findTurn(cycles.get(turn.cycleId)?.cycle, turn);
        if (!open?.dueAt || open.approver.party.placeholder) return [];
        // A reminder that would have come before the turn began is not sent, unless the turn began overdue.
        const since = endOf(open.dueAt) <= startOf(open.since) ? 0 : startOf(open.since);
        const { next } = chaseSteps(open.approval.chase, open.dueAt, since, since);
        return next === null ? [] : [{ turn, doneThrough: new Date(since), dueAt: new Date(next) }];
      }),
    );
    await this.chases.end(timed.filter(({ change }) => change !== 'started').map(({ turn }) => turnId(turn)));
  }

  private async chase(id: string): Promise<void> {
    const chase = await this.chases.get(id);
    const now = Date.now();
    if (!chase || chase.dueAt.getTime() > now) return;
    const { turn } = chase;
    const open = findTurn(await this.cycles.get(turn.cycleId), turn);
    if (!open?.dueAt) return this.chases.end([id]);
    const { steps, next } = chaseSteps(open.approval.chase, open.dueAt, chase.doneThrough.getTime(), now);
    const asked = ((await this.reach.usersFor([turn.party])).get(turn.party) ?? []).map(({ _id }) => _id);
    await this.board.post(
      steps.flatMap(({ kind, at, to }) =>
        (to === undefined ? asked : [to]).map((userId) => noticeOn(turn, kind, userId, at)),
      ),
    );
    await (next === null ? this.chases.end([id]) : this.chases.advance(chase, new Date(now), new Date(next)));
  }
}
