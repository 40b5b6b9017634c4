import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { CONCESSION_CHANGE, DataOf, LATEST_READING } from '#contracts';
import type { Actor, Reading } from '#domain';
import { internalEntryId, type Received } from '#messaging';
import { CycleQueries } from '#queries';
import { derivedId, PeriodicTasks } from '#runtime';
import type { CycleCommandEnvelope } from '../cycles/cycle-command-envelope.js';
import { CycleCommandHandler, REVIEW_TASK } from '../cycles/cycle-command.handler.js';

const COUNTERSIGN: Actor = { channel: 'system', id: 'countersign', name: 'Countersign', isUser: false };

export type ConcessionChange = Received<DataOf<typeof CONCESSION_CHANGE>>;
export type LatestReading = Received<DataOf<typeof LATEST_READING>>;

/** Re-evaluates a concession when a measurement or another concession that it depends on changes, and when its period begins or ends. */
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
    await this.handleInBatches(envelopes);
  }

  async afterConcessionChanges(messages: readonly ConcessionChange[]): Promise<void> {
    const latest = new Map(messages.map((message) => [message.data.cycleId, message]));
    const dependents = await this.cycles.findDependents([...latest.keys()]);
    const envelopes = [...latest.values()].flatMap(({ event, data: { cycleId, causationId } }) =>
      (dependents.get(cycleId) ?? [])
        .filter((id) => id !== cycleId)
        .map((id) => review(id, derivedId(internalEntryId(event), id), causationId, [])),
    );
    await this.handleInBatches(envelopes);
  }

  private async handleInBatches(envelopes: readonly CycleCommandEnvelope[]): Promise<void> {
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
