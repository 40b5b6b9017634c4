import { TOPICS } from '#contracts';
import { metrics, type Chores, type Log } from '#runtime';
import { untilNoConflict, type Committed, type Ledger, type OutboxMark, type Sealed } from '#storage';
import type { Outgoing, Publisher } from './publisher.js';

/** A mark older than this was left by a writer that died or could not reach Kafka. */
const ABANDONED_MS = 3_000;
const MOST_REMEMBERED = 50_000;

export interface OutboxOptions<Command> {
  readonly ledger: Ledger<Command>;
  /** The `source` of the events. */
  readonly source: string;
  /** What every event of an entry says in its data, besides its own. */
  readonly common: (sealed: Sealed<Command>) => object;
  /** Also passes the events on elsewhere. It is repeated along with them. */
  readonly alsoTell?: (events: readonly Outgoing[]) => Promise<void>;
}

/** Publishes a ledger's events: at least once, and for each key in the order of its history. */
export class Outbox<Command> {
  /** For recent keys, the sequence up to which this replica has seen every entry published. */
  private readonly publishedThrough = new Map<string, number>();

  constructor(
    private readonly options: OutboxOptions<Command>,
    private readonly publisher: Publisher,
    private readonly log: Log,
    chores: Chores,
  ) {
    chores.every(2_000, 'publish stored events', () => this.publishAbandoned());
  }

  /** Repeats `decideAndStore` while another replica writes first, then publishes. Gives the entries that were stored. */
  async commitAndPublish(
    decideAndStore: () => Promise<Committed<Command> | null>,
  ): Promise<readonly Sealed<Command>[]> {
    const committed = await untilNoConflict(decideAndStore, () =>
      metrics.conflicts.inc({ ledger: this.options.ledger.name }),
    );
    if (!committed) return [];
    const { mark, entries } = committed;
    // The entries are already durable, so a failure here is left to the next sweep.
    await this.publishInOrder(mark, entries).catch((error: unknown) => {
      this.log.warn('events are stored but not yet published', {
        error,
        messageId: entries[0]?.entry.causationId,
      });
    });
    return entries;
  }

  private async publishAbandoned(): Promise<boolean> {
    const { ledger } = this.options;
    const mark = await ledger.oldestMark();
    const age = (): number => (mark ? Date.now() - mark.at.getTime() : 0);
    const report = (): void => metrics.outboxAge.set({ ledger: ledger.name }, age() / 1000);
    report();
    if (!mark || age() < ABANDONED_MS) return false;
    // A broker that hangs keeps this run going for minutes.
    const reports = setInterval(report, 1_000);
    try {
      await this.publishInOrder(mark, await ledger.read(mark.entries));
    } finally {
      clearInterval(reports);
    }
    return true;
  }

  private async publishInOrder(mark: OutboxMark, entries: readonly Sealed<Command>[]): Promise<void> {
    const { ledger, alsoTell } = this.options;
    const newest = new Map<string, number>();
    for (const { key, sequence } of entries) newest.set(key, Math.max(sequence, newest.get(key) ?? 0));
    // Another replica may have stored an earlier entry of the same key and not published it yet: that goes first.
    const beside = this.leavesNoGap(entries) ? [] : await ledger.unpublishedBeside(mark);
    const earlier = beside.filter(({ key, sequence }) => sequence < (newest.get(key) ?? 0));
    const events = [...earlier, ...entries]
      .sort((one, other) => one.sequence - other.sequence)
      .flatMap((sealed) => this.eventsOf(sealed));
    await this.publisher.publish(TOPICS.events, events);
    await alsoTell?.(events);
    if (this.publishedThrough.size > MOST_REMEMBERED) this.publishedThrough.clear();
    for (const [key, sequence] of newest) this.publishedThrough.set(key, sequence);
    await ledger.clear(mark);
  }

  /** Whether all that comes before these entries is known to be out. Those of one key follow one another. */
  private leavesNoGap(entries: readonly Sealed<Command>[]): boolean {
    const oldest = new Map<string, number>();
    for (const { key, sequence } of entries)
      if (sequence > 0) oldest.set(key, Math.min(sequence, oldest.get(key) ?? Infinity));
    return [...oldest].every(([key, sequence]) => sequence <= (this.publishedThrough.get(key) ?? 0) + 1);
  }

  private eventsOf(sealed: Sealed<Command>): Outgoing[] {
    const { id, key, sequence, entry } = sealed;
    const common = this.options.common(sealed);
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
