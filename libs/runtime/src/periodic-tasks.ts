import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Logger } from './logger.js';

/** Resolves to true if there is more to do at once. */
type Task = () => Promise<boolean | void>;

/** Work that a service repeats while it runs. A run never overlaps the last, and a failure only skips one. */
@Injectable()
export class PeriodicTasks implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly planned: (() => Promise<void>)[] = [];
  private readonly stopping = new AbortController();
  private running: Promise<void>[] = [];
  private readonly detached = new Set<Promise<void>>();

  constructor(private readonly logger: Logger) {}

  /** Returns a function that brings the next run forward. */
  register(intervalMs: number, name: string, task: Task): () => void {
    let pause = new AbortController();
    const hurry = (): void => pause.abort();
    this.planned.push(async () => {
      while (!this.stopping.signal.aborted) {
        pause = new AbortController();
        const more = await task().catch((error: unknown) =>
          this.logger.warn(`could not ${name}; will try again`, { error }),
        );
        if (more !== true) await sleep(intervalMs, null, { signal: pause.signal }).catch(() => null);
      }
    });
    this.stopping.signal.addEventListener('abort', hurry);
    return hurry;
  }

  /** Lets work that cannot fail go on without its caller. Stopping waits for it; once that has begun, so does the caller. */
  async runInBackground(work: Promise<void>): Promise<void> {
    if (this.stopping.signal.aborted) return work;
    this.detached.add(work);
    void work.then(() => this.detached.delete(work));
  }

  onApplicationBootstrap(): void {
    this.running = this.planned.map((loop) => loop());
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.all([...this.running, ...this.detached]);
  }
}
