import { Injectable } from '@nestjs/common';
import type { CountersignEvent } from '#contracts';
import { fileLabel, isDecided } from '#domain';
import { CycleQueries, type NewNotice } from '#queries';
import { derivedId } from '#runtime';

type NoticeDraft = Omit<NewNotice, 'id' | 'userId'> & { readonly userId?: string };

function noticeDraftFor({ type, data }: CountersignEvent): NoticeDraft | undefined {
  switch (type) {
    case 'countersign.cycle.status-changed':
      return isDecided(data.status)
        ? { kind: 'decided', cycleId: data.cycleId, detail: data.status }
        : undefined;
    case 'countersign.cycle.stalled':
      return { kind: 'stalled', cycleId: data.cycleId, detail: data.reasons.join('; ') };
    case 'countersign.approval.reopened':
      return {
        kind: 'reopened',
        cycleId: data.cycleId,
        approvalId: data.approvalId,
        detail: data.reason ?? undefined,
      };
    case 'countersign.concession.expiring':
      return {
        kind: 'concession_expiring',
        cycleId: data.cycleId,
        approvalId: data.approvalId,
        detail: `It holds until ${data.to}`,
      };
    case 'countersign.concession.coverage-changed': {
      const lost = data.previousCoverage === 'covered';
      return lost
        ? {
            kind: 'coverage_lost',
            cycleId: data.cycleId,
            approvalId: data.approvalId,
            detail: data.reasons.join('; '),
          }
        : undefined;
    }
    case 'countersign.import.failed':
      return {
        kind: 'import_failed',
        userId: data.requester,
        importId: data.importId,
        detail: `${fileLabel(data.name)}: ${data.message}`,
      };
    default:
      return undefined;
  }
}

/** Builds the notices that tell the requester of a cycle or an import about its progress. */
@Injectable()
export class RequesterNotices {
  constructor(private readonly cycles: CycleQueries) {}

  async noticesFor(events: readonly CountersignEvent[]): Promise<NewNotice[]> {
    const found = events.flatMap((event) => {
      const draft = noticeDraftFor(event);
      return draft ? [{ eventId: event.id, draft }] : [];
    });
    const cycles = await this.cycles.getSummaries(found.flatMap(({ draft }) => draft.cycleId ?? []));
    return found.flatMap(({ eventId, draft }) => {
      const userId = draft.userId ?? cycles.get(draft.cycleId ?? '')?.requester;
      return userId ? [{ ...draft, id: derivedId(eventId, userId), userId }] : [];
    });
  }
}
