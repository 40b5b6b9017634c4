import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { DataOf, LATEST_READING } from '#contracts';
import type { Actor, Reading } from '#domain';
import { internalEntryId, type Received } from '#messaging';
import { CycleQueries } from '#queries';
import { derivedId, PeriodicTasks } from '#runtime';
import type { CycleCommandEnvelope } from '../cycles/cycle-command-envelope.js';
import { CycleCommandHandler, REVIEW_TASK } from '../cycles/cycle-command.handler.js';

const COUNTERSIGN: Actor = { channel: 'system', id: 'countersign', name: 'Countersign', isUser: false };

export type LatestReading = Received<DataOf<typeof LATEST_READING>>;

/** Re-evaluates a concession when a measurement that it depends on arrives, and when its period begins or ends. */
@Injectable()
export class ConcessionReevaluator implements OnModuleInit {
  constructor(
    private readonly cycles: CycleQueries,
    private readonly handler: CycleCommandHandler,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(1_000, REVIEW_TASK, () => this.reviewDue());
  }

  async afterReadings(messages: readonly LatestReading[]): Promise<void> {
    const cycleIdsByProperty = await this.cycles.findByWatchedProperties(
      messages.map(({ data }) => data.reading.propertyId),
    );
    const envelopes = messages.flatMap(({ event, data: { reading, causationId } }) =>
      (cycleIdsByProperty.get(reading.propertyId) ?? []).map((cycleId) =>
        review(cycleId, derivedId(internalEntryId(event), cycleId), causationId, [reading]),
      ),
    );
    for (let from = 0; from < envelopes.length; from += 500)
      await this.handler.handle(envelopes.slice(from, from + 500));
  }

  /** Sends a `review` command to each cycle that is due. Replicas derive the same entry id, so only one is stored. */
  private async reviewDue(): Promise<boolean> {
    const due = await this.cycles.dueForReview();
    const envelopes = due.map(({ id, sequence }) =>
      review(id, derivedId('review', id, sequence), `review-${sequence}`, []),
    );
    if (envelopes.length > 0) await this.handler.handle(envelopes);
    return envelopes.length > 100;
  }
}

function review(
  cycleId: string,
  entryId: string,
  causationId: string,
  readings: readonly Reading[],
): CycleCommandEnvelope {
  return { entryId, causationId, actor: COUNTERSIGN, target: cycleId, command: { type: 'review', readings } };
}
