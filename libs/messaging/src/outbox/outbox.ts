import { setTimeout as sleep } from 'node:timers/promises';
import { TOPICS } from '#contracts';
import { batchCalls, metrics, type PeriodicTasks, type Logger } from '#runtime';
import { retryOnConflict, type Committed, type HistoryRepository, type HistoryEntry } from '#storage';
import type { OutgoingMessage, Publisher } from '../kafka/publisher.js';

/** A mark older than this was left by a writer that died or could not reach Kafka. */
const ABANDONED_MS = 3_000;
const MAX_CACHED_KEYS = 50_000;
/** With no more entries than this, the next transaction does not wait for the events, which go out in groups. */
const FEW_ENTRIES = 20;
const MAX_DEFERRED = 100;
/** The pause after publishing those. A lone transaction's events wait for nothing. */
const LINGER_MS = 50;

export interface OutboxOptions<Command> {
  readonly ledger: HistoryRepository<Command>;
  /** The `source` of the events. */
  readonly source: string;
  /** What every event of an entry says in its data, besides its own. */
  readonly common: (historyEntry: HistoryEntry<Command>) => object;
  /** Also passes the events on elsewhere. It is repeated along with them. */
  readonly afterPublish?: (events: readonly OutgoingMessage[]) => Promise<void>;
}

const bySequence = (one: { sequence: number }, other: { sequence: number }): number =>
  one.sequence - other.sequence;

/** Publishes a ledger's events: at least once, and for each key in the order of its history. */
export class Outbox<Command> {
  /** For recent keys, the sequence up to which this replica has seen every entry published. */
  private readonly publishedThrough = new Map<string, number>();
  private deferred = 0;
  private lastDeferred = Promise.resolve();

  constructor(
    private readonly options: OutboxOptions<Command>,
    private readonly publisher: Publisher,
    private readonly logger: Logger,
    private readonly tasks: PeriodicTasks,
  ) {
    tasks.register(2_000, 'publish stored events', () => this.publishAbandoned());
  }

  /** Repeats `decideAndStore` while another replica writes first, then sees to the events. Gives the entries that were stored. */
  async commitAndPublish(
    decideAndStore: () => Promise<Committed<Command> | null>,
  ): Promise<readonly HistoryEntry<Command>[]> {
    const committed = await retryOnConflict(decideAndStore, () =>
      metrics.conflicts.inc({ ledger: this.options.ledger.name }),
    );
    if (!committed) return [];
    if (committed.entries.length <= FEW_ENTRIES && this.deferred < MAX_DEFERRED) {
      this.deferred++;
      await this.tasks.runInBackground((this.lastDeferred = this.publishSoon(committed)));
    } else {
      await this.lastDeferred;
      await this.tryToPublish([committed]);
    }
    return committed.entries;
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
    const { ledger } = this.options;
    const outboxRecord = await ledger.oldestOutboxRecord();
    const age = (): number => (outboxRecord ? Date.now() - outboxRecord.at.getTime() : 0);
    const report = (): void => metrics.outboxAge.set({ ledger: ledger.name }, age() / 1000);
    report();
    if (!outboxRecord || age() < ABANDONED_MS) return false;
    // A broker that hangs keeps this run going for minutes.
    const reports = setInterval(report, 1_000);
    try {
      await this.publishInOrder([{ outboxRecord, entries: await ledger.read(outboxRecord.entries) }]);
    } finally {
      clearInterval(reports);
    }
    return true;
  }

  private async publishInOrder(group: readonly Committed<Command>[]): Promise<void> {
    const { ledger, afterPublish } = this.options;
    const outboxRecords = group.map(({ outboxRecord }) => outboxRecord);
    const entries = group.flatMap((committed) => committed.entries).sort(bySequence);
    const newest = new Map<string, number>();
    for (const { key, sequence } of entries) newest.set(key, sequence);
    // Another replica may have stored an earlier entry of the same key and not published it yet: that goes first.
    const beside = this.isContiguous(entries) ? [] : await ledger.findUnpublishedForKeys(outboxRecords);
    const earlier = beside.filter(({ key, sequence }) => sequence < (newest.get(key) ?? 0));
    const events = [...earlier, ...entries]
      .sort(bySequence)
      .flatMap((historyEntry) => this.eventsOf(historyEntry));
    await this.publisher.publish(TOPICS.events, events);
    await afterPublish?.(events);
    if (this.publishedThrough.size > MAX_CACHED_KEYS) this.publishedThrough.clear();
    for (const [key, sequence] of newest) this.publishedThrough.set(key, sequence);
    await ledger.deleteOutboxRecords(outboxRecords);
  }

  /** Whether each of these entries, which are in order, follows one of them or one that is known to be out. */
  private isContiguous(entries: readonly HistoryEntry<Command>[]): boolean {
    const reached = new Map<string, number>();
    for (const { key, sequence } of entries) {
      const before = Math.max(reached.get(key) ?? 0, this.publishedThrough.get(key) ?? 0);
      if (sequence > before + 1) return false;
      reached.set(key, sequence);
    }
    return true;
  }

  private eventsOf(historyEntry: HistoryEntry<Command>): OutgoingMessage[] {
    const { id, key, sequence, entry } = historyEntry;
    const common = this.options.common(historyEntry);
    const place = String(sequence).padStart(10, '0');
    return entry.events.map(({ type, data }, n) => ({
      key,
      event: {
        id: `${id}-${n}`,
        source: this.options.source,
        type: `countersign.${type}`,
        subject: key,
        time: entry.at,
        causationid: entry.causationId,
        sequence: `${place}-${String(n).padStart(6, '0')}`,
        data: Object.assign({}, common, data),
      },
    }));
  }
}
