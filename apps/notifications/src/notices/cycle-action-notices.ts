import { Injectable } from '@nestjs/common';
import type { CountersignEvent } from '#contracts';
import type { Cycle } from '#domain';
import { CycleQueries, type NewNotice } from '#queries';
import { derivedId } from '#runtime';
import { NoticeRecipients } from './notice-recipients.js';

/** Builds the notices that a cycle was cancelled, or that its file was accepted. */
@Injectable()
export class CycleActionNotices {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly recipients: NoticeRecipients,
  ) {}

  async noticesFor(events: readonly CountersignEvent[]): Promise<NewNotice[]> {
    const notices: NewNotice[] = [];
    for (const { id, type, data } of events) {
      if (type !== 'countersign.cycle.cancelled' && type !== 'countersign.cycle.accepted') continue;
      const cycle = await this.cycles.get(data.cycleId);
      if (!cycle) continue;
      const kind = type === 'countersign.cycle.cancelled' ? 'cancelled' : 'accepted';
      const concerned = [
        ...(cycle.requester === null ? [] : [cycle.requester]),
        ...(kind === 'cancelled' ? await this.signersOf(cycle) : []),
      ];
      for (const userId of await this.recipients.among(concerned, data.by, cycle.id))
        notices.push({ id: derivedId(id, userId), userId, kind, cycleId: cycle.id, detail: data.reason });
    }
    return notices;
  }

  /** The users behind each party that has signed, and the delegates who signed in their place. */
  private async signersOf({ approvals }: Cycle): Promise<string[]> {
    const signed = approvals.flatMap(({ approvers }) => approvers.filter(({ signature }) => signature));
    return [
      ...(await this.recipients.behind(signed.map(({ party }) => party.id))),
      ...signed.flatMap(({ signature }) => (signature?.onBehalfOf && signature.by ? [signature.by.id] : [])),
    ];
  }
}
