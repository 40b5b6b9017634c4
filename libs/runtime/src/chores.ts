import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Log } from './log.js';

/** Resolves to true if there is more to do at once. */
type Chore = () => Promise<boolean | void>;

/** Work that a service repeats while it runs. A run never overlaps the last, and a failure only skips one. */
@Injectable()
export class Chores implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly planned: (() => Promise<void>)[] = [];
  private readonly stopping = new AbortController();
  private running: Promise<void>[] = [];

  constructor(private readonly log: Log) {}

  /** Returns a function that brings the next run forward. */
  every(intervalMs: number, name: string, chore: Chore): () => void {
    let pause = new AbortController();
    const hurry = (): void => pause.abort();
    this.planned.push(async () => {
      while (!this.stopping.signal.aborted) {
        pause = new AbortController();
        const more = await chore().catch((error: unknown) =>
          this.log.warn(`could not ${name}; will try again`, { error }),
        );
        if (more !== true) await sleep(intervalMs, null, { signal: pause.signal }).catch(() => null);
      }
    });
    this.stopping.signal.addEventListener('abort', hurry);
    return hurry;
  }

  onApplicationBootstrap(): void {
    this.running = this.planned.map((loop) => loop());
  }

  async onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }
}
