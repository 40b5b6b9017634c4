import { setTimeout as sleep } from 'node:timers/promises';
import type { HistoryEntry, HistoryQueries } from '#database';

const FIRST_PAUSE_MS = 10;
const MAX_PAUSE_MS = 200;

interface Waiter<Command> {
  readonly id: string;
  readonly since: number;
  readonly timeoutMs: number;
  readonly resolve: (entry: HistoryEntry<Command> | null) => void;
}

/**
 * Polls a history until each awaited command has an entry, with one query for all waiting requests. Polling
 * MongoDB works whichever replica decided, and needs no reply message that could be lost.
 */
export class CommandResultPoller<Command = unknown> {
  private readonly waiters = new Set<Waiter<Command>>();
  private polling = false;

  constructor(private readonly history: HistoryQueries<Command>) {}

  /** Resolves to the command's history entry, or to null after the timeout. */
  waitFor(id: string, timeoutMs: number): Promise<HistoryEntry<Command> | null> {
    return new Promise((resolve) => {
      // The timeout has its own timer, because a slow query could outlast it.
      setTimeout(() => resolve(null), timeoutMs).unref();
      this.waiters.add({ id, since: performance.now(), timeoutMs, resolve });
      if (!this.polling) void this.poll();
    });
  }

  private async poll(): Promise<void> {
    this.polling = true;
    while (this.waiters.size > 0) {
      const newestAgeMs = performance.now() - ([...this.waiters].at(-1)?.since ?? 0);
      await sleep(Math.min(MAX_PAUSE_MS, FIRST_PAUSE_MS + newestAgeMs / 8));
      const entries = await this.history.read([...this.waiters].map(({ id }) => id)).catch(() => []);
      const byId = new Map(entries.map((entry) => [entry.id, entry]));
      for (const waiter of this.waiters) {
        const entry = byId.get(waiter.id);
        if (!entry && performance.now() - waiter.since < waiter.timeoutMs) continue;
        this.waiters.delete(waiter);
        waiter.resolve(entry ?? null);
      }
    }
    this.polling = false;
  }
}
