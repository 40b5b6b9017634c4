import { setTimeout as sleep } from 'node:timers/promises';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';

import { HistoryRepository, type Committed, type HistoryEntry } from '#database';
import { batchCalls, Logger, metrics, PeriodicTasks } from '#runtime';
import { AGGREGATE, type AggregateDefinition } from '../commands/aggregate-definition.js';
import { Publisher } from '../kafka/publisher.js';
import { publishEntries } from './entry-events.js';

/** An outbox record older than this was left by a replica that died or could not reach Kafka. */
const ABANDONED_MS = 3_000;
const MAX_CACHED_KEYS = 50_000;
/** A transaction with at most this many entries publishes in the background, so that several share one send. */
const FEW_ENTRIES = 20;
const MAX_DEFERRED = 100;
/**
 * The pause after a background send, in which the next group collects. A lone transaction's events are sent at
 * once.
 */
const LINGER_MS = 50;

const bySequence = (one: { sequence: number }, other: { sequence: number }): number =>
  one.sequence - other.sequence;

/** Publishes an aggregate's events: at least once, and for each key in the order of its history. */
@Injectable()
export class Outbox<Command> implements OnModuleInit {
  /** For recent keys, the sequence up to which this replica has seen every entry published. */
  private readonly publishedThrough = new Map<string, number>();
  private deferred = 0;
  private lastDeferred = Promise.resolve();

  constructor(
    @Inject(AGGREGATE) private readonly aggregate: AggregateDefinition<Command>,
    private readonly history: HistoryRepository<Command>,
    private readonly publisher: Publisher,
    private readonly logger: Logger,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(2_000, `publish stored ${this.history.name} events`, () => this.publishAbandoned());
  }

  /** Publishes the events of a transaction that has just been committed. A failure is left to the next sweep. */
  async publish(committed: Committed<Command>): Promise<void> {
    if (committed.entries.length <= FEW_ENTRIES && this.deferred < MAX_DEFERRED) {
      this.deferred++;
      await this.tasks.runInBackground((this.lastDeferred = this.publishSoon(committed)));
    } else {
      await this.lastDeferred;
      await this.tryToPublish([committed]);
    }
  }

  private readonly publishSoon = batchCalls<Committed<Command>, void>(MAX_DEFERRED, async (group) => {
    await this.tryToPublish(group);
    this.deferred -= group.length;
    await sleep(LINGER_MS);
  });

  /** The entries are already durable, so a failure here is left to the next sweep. */
  private tryToPublish(group: readonly Committed<Command>[]): Promise<void> {
    return this.publishInOrder(group).catch((error: unknown) => {
      const messageId = group[0]?.entries[0]?.entry.causationId;
      this.logger.warn('events are stored but not yet published', { error, messageId });
    });
  }

  private async publishAbandoned(): Promise<boolean> {
    const outboxRecord = await this.history.oldestOutboxRecord();
    const age = (): number => (outboxRecord ? Date.now() - outboxRecord.at.getTime() : 0);
    const report = (): void => metrics.outboxAge.set({ ledger: this.history.name }, age() / 1000);
    report();
    if (!outboxRecord || age() < ABANDONED_MS) return false;
    // During an outage this run goes on for as long as its sends are repeated.
    const reports = setInterval(report, 1_000);
    try {
      await this.publishInOrder([{ outboxRecord, entries: await this.history.entriesOf(outboxRecord) }]);
    } finally {
      clearInterval(reports);
    }
    return true;
  }

  private async publishInOrder(group: readonly Committed<Command>[]): Promise<void> {
    const outboxRecords = group.map(({ outboxRecord }) => outboxRecord);
    const entries = group.flatMap((committed) => committed.entries).sort(bySequence);
    const newest = new Map<string, number>();
    for (const { key, sequence } of entries) newest.set(key, sequence);
    // Another replica may have stored an earlier entry of the same key and not published it yet: that goes first.
    const unpublished = this.isContiguous(entries)
      ? []
      : await this.history.findUnpublishedForKeys(outboxRecords);
    const earlier = unpublished.filter(({ key, sequence }) => sequence < (newest.get(key) ?? 0));
    await publishEntries(this.publisher, this.aggregate, [...earlier, ...entries].sort(bySequence));
    if (this.publishedThrough.size > MAX_CACHED_KEYS) this.publishedThrough.clear();
    for (const [key, sequence] of newest) this.publishedThrough.set(key, sequence);
    await this.history.deleteOutboxRecords(outboxRecords);
  }

  /** True if each of the sorted entries directly follows another of them, or one that is known to be published. */
  private isContiguous(entries: readonly HistoryEntry<Command>[]): boolean {
    const lastSequences = new Map<string, number>();
    for (const { key, sequence } of entries) {
      const before = Math.max(lastSequences.get(key) ?? 0, this.publishedThrough.get(key) ?? 0);
      if (sequence > before + 1) return false;
      lastSequences.set(key, sequence);
    }
    return true;
  }
}
