import { Injectable } from '@nestjs/common';
import { distinctItems, isPositive, type Cycle, type ItemRef } from '#domain';
import {
  CycleQueries,
  NoticeQueries,
  PartyResolver,
  ShippingService,
  turnId,
  TurnQueries,
  type NoticeDoc,
  type UserDoc,
} from '#queries';
import { AppConfig } from '#runtime';
import type { MailModel, Section } from './render.js';
import { isGoodNews, sectionFor } from './sections.js';

const PAGE = 1_000;
const MAX_SECTIONS = 20;
/** The most items of a cycle for which a mail asks whether they may ship. */
const MAX_CHECKED_ITEMS = 10;

/** Builds the content of a mail from the current state, which may have changed since its notices were recorded. */
@Injectable()
export class MailContentService {
  constructor(
    private readonly notices: NoticeQueries,
    private readonly turns: TurnQueries,
    private readonly cycles: CycleQueries,
    private readonly partyResolver: PartyResolver,
    private readonly shipping: ShippingService,
    private readonly config: AppConfig,
  ) {}

  /** Builds the mail for a range of notice sequences. Returns null if none of the notices is still relevant. */
  async modelFor(user: UserDoc, after: number, through: number): Promise<MailModel | null> {
    const listedNotices: NoticeDoc[] = [];
    let [total, turns] = [0, 0];
    let firstNoticeId: string | undefined;
    for (let from = after; from < through;) {
      const page = (await this.notices.after(user._id, from, PAGE)).filter(
        ({ sequence }) => sequence <= through,
      );
      firstNoticeId ??= page[0]?._id;
      const current = await this.stillCurrent(page, user, after);
      total += current.length;
      turns += current.filter(({ kind }) => kind === 'your_turn').length;
      listedNotices.push(...current.slice(0, MAX_SECTIONS - listedNotices.length));
      from = page.at(-1)?.sequence ?? through;
    }
    if (firstNoticeId === undefined || total === 0) return null;
    const cycles = await this.cycles.load(listedNotices.flatMap(({ cycleId }) => cycleId ?? []));
    const { PUBLIC_URL: url } = this.config.env;
    const recipient = { url, timeZone: user.preferences?.timeZone ?? 'UTC' };
    const sections: Section[] = [];
    for (const notice of listedNotices) {
      const cycle = cycles.get(notice.cycleId ?? '')?.cycle;
      sections.push(sectionFor(notice, cycle, recipient, await this.stoppedItems(notice, cycle)));
    }
    return { firstNoticeId, name: user.name, url, sections, total, turns };
  }

  /** The items of a good notice that may not ship all the same. The reasons stay out of the mail, since a restricted cycle may be one. */
  private async stoppedItems(notice: NoticeDoc, cycle: Cycle | undefined): Promise<ItemRef[]> {
    if (!isGoodNews(notice)) return [];
    const named: ItemRef[] = notice.item
      ? [notice.item]
      : (cycle?.approvals.flatMap(({ items }) => items) ?? []);
    const stopped: ItemRef[] = [];
    for (const item of distinctItems(named).slice(0, MAX_CHECKED_ITEMS))
      if (!isPositive((await this.shipping.statusOf(item, {})).status)) stopped.push(item);
    return stopped;
  }

  private async stillCurrent(
    notices: readonly NoticeDoc[],
    user: UserDoc,
    mailedThrough: number,
  ): Promise<NoticeDoc[]> {
    const cycleIdsOf = (wanted: NoticeDoc['kind']): string[] =>
      notices.filter(({ kind }) => kind === wanted).flatMap(({ cycleId }) => cycleId ?? []);
    const [open, parties, decided] = await Promise.all([
      this.turns.findOpen(notices.flatMap(({ turn }) => turn ?? [])),
      this.partyResolver.partiesOf(user),
      this.cycles.getSummaries(cycleIdsOf('decided')),
    ]);
    // Only these kinds can go to a user who no longer takes part, and so may not see a restricted cycle.
    const hidden = user.roles.includes('admin')
      ? new Set()
      : await this.cycles.hiddenFrom(
          { userId: user._id, parties },
          (['turn_ended', 'cancelled', 'hold_placed', 'rejection_held'] as const).flatMap(cycleIdsOf),
        );
    return notices.filter(({ kind, cycleId = '', detail, turn, follows = 0 }) => {
      if (hidden.has(cycleId) || (kind === 'decided' && decided.get(cycleId)?.status !== detail))
        return false;
      const stillRelevant =
        !turn || (open.has(turnId(turn)) && (kind === 'escalated' || parties.includes(turn.party)));
      return (
        stillRelevant && follows <= mailedThrough && !user.preferences?.muted.some((muted) => muted === kind)
      );
    });
  }
}
