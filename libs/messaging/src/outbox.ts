import { setTimeout as sleep } from 'node:timers/promises';
import { TOPICS } from '#contracts';
import { coalesced, metrics, type Chores, type Log } from '#runtime';
import { untilNoConflict, type Committed, type Ledger, type Sealed } from '#storage';
import type { Outgoing, Publisher } from './publisher.js';

/** A mark older than this was left by a writer that died or could not reach Kafka. */
const ABANDONED_MS = 3_000;
const MOST_REMEMBERED = 50_000;
/** With no more entries than this, the next transaction does not wait for the events, which go out in groups. */
const FEW_ENTRIES = 20;
const MOST_DEFERRED = 100;
/** The pause after publishing those. A lone transaction's events wait for nothing. */
const LINGER_MS = 50;

export interface OutboxOptions<Command> {
  readonly ledger: Ledger<Command>;
  /** The `source` of the events. */
  readonly source: string;
  /** What every event of an entry says in its data, besides its own. */
  readonly common: (sealed: Sealed<Command>) => object;
  /** Also passes the events on elsewhere. It is repeated along with them. */
  readonly alsoTell?: (events: readonly Outgoing[]) => Promise<void>;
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
    private readonly log: Log,
    private readonly chores: Chores,
  ) {
    chores.every(2_000, 'publish stored events', () => this.publishAbandoned());
  }

  /** Repeats `decideAndStore` while another replica writes first, then sees to the events. Gives the entries that were stored. */
  async commitAndPublish(
    decideAndStore: () => Promise<Committed<Command> | null>,
  ): Promise<readonly Sealed<Command>[]> {
    const committed = await untilNoConflict(decideAndStore, () =>
      metrics.conflicts.inc({ ledger: this.options.ledger.name }),
    );
    if (!committed) return [];
    if (committed.entries.length <= FEW_ENTRIES && this.deferred < MOST_DEFERRED) {
      this.deferred++;
      await this.chores.detach((this.lastDeferred = this.publishSoon(committed)));
    } else {
      await this.lastDeferred;
      await this.tryToPublish([committed]);
    }
    return committed.entries;
  }

  private readonly publishSoon = coalesced<Committed<Command>, void>(MOST_DEFERRED, async (group) => {
    await this.tryToPublish(group);
    this.deferred -= group.length;
    await sleep(LINGER_MS);
  });

  /** The entries are already durable, so a failure here is left to the next sweep. */
  private tryToPublish(group: readonly Committed<Command>[]): Promise<void> {
    return this.publishInOrder(group).catch((error: unknown) => {
      const messageId = group[0]?.entries[0]?.entry.causationId;
      this.log.warn('events are stored but not yet published', { error, messageId });
    });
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
      await this.publishInOrder([{ mark, entries: await ledger.read(mark.entries) }]);
    } finally {
      clearInterval(reports);
    }
    return true;
  }

  private async publishInOrder(group: readonly Committed<Command>[]): Promise<void> {
    const { ledger, alsoTell } = this.options;
    const marks = group.map(({ mark }) => mark);
    const entries = group.flatMap((committed) => committed.entries).sort(bySequence);
    const newest = new Map<string, number>();
    for (const { key, sequence } of entries) newest.set(key, sequence);
    // Another replica may have stored an earlier entry of the same key and not published it yet: that goes first.
    const beside = this.leavesNoGap(entries) ? [] : await ledger.unpublishedBeside(marks);
    const earlier = beside.filter(({ key, sequence }) => sequence < (newest.get(key) ?? 0));
    const events = [...earlier, ...entries].sort(bySequence).flatMap((sealed) => this.eventsOf(sealed));
    await this.publisher.publish(TOPICS.events, events);
    await alsoTell?.(events);
    if (this.publishedThrough.size > MOST_REMEMBERED) this.publishedThrough.clear();
    for (const [key, sequence] of newest) this.publishedThrough.set(key, sequence);
    await ledger.clear(marks);
  }

  /** Whether each of these entries, which are in order, follows one of them or one that is known to be out. */
  private leavesNoGap(entries: readonly Sealed<Command>[]): boolean {
    const reached = new Map<string, number>();
    for (const { key, sequence } of entries) {
      const before = Math.max(reached.get(key) ?? 0, this.publishedThrough.get(key) ?? 0);
      if (sequence > before + 1) return false;
      reached.set(key, sequence);
    }
    return true;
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
