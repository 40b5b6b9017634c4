import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Logger } from './logger.js';

/** Resolves to true if there is more to do at once. */
type Task = () => Promise<boolean | void>;

interface RegisteredTask {
  readonly intervalMs: number;
  readonly task: Task;
  pause: AbortController;
}

/** Work that a service repeats while it runs. A run never overlaps the last, and a failure only skips one. */
@Injectable()
export class PeriodicTasks implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly tasks = new Map<string, RegisteredTask>();
  private readonly stopping = new AbortController();
  private running: Promise<void>[] = [];
  private readonly background = new Set<Promise<void>>();

  constructor(private readonly logger: Logger) {}

  /** Call this in `onModuleInit`. `name` completes the sentence "could not ..." in the log. */
  register(intervalMs: number, name: string, task: Task): void {
    this.tasks.set(name, { intervalMs, task, pause: new AbortController() });
  }

  /** Brings a task's next run forward to now. */
  runNow(name: string): void {
    this.tasks.get(name)?.pause.abort();
  }

  /**
   * Lets a promise that never rejects finish in the background. Shutdown waits for it, and during shutdown the
   * caller does too.
   */
  async runInBackground(work: Promise<void>): Promise<void> {
    if (this.stopping.signal.aborted) return work;
    this.background.add(work);
    void work.then(() => this.background.delete(work));
  }

  onApplicationBootstrap(): void {
    this.running = [...this.tasks].map(([name, registered]) => this.repeat(name, registered));
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    for (const { pause } of this.tasks.values()) pause.abort();
    await Promise.all([...this.running, ...this.background]);
  }

  private async repeat(name: string, registered: RegisteredTask): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const { signal } = (registered.pause = new AbortController());
      const more = await registered
        .task()
        .catch((error: unknown) => this.logger.warn(`could not ${name}; will try again`, { error }));
      if (more !== true) await sleep(registered.intervalMs, null, { signal }).catch(() => null);
    }
  }
}
