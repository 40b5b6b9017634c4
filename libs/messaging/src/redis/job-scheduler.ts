import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Queue, Worker } from 'bullmq';
import type { DueJob } from '#database';
import { AppConfig, derivedId, Logger, PeriodicTasks } from '#runtime';
import { RedisConnections } from './redis-connections.js';

const SWEEP_MS = 1_000;

export interface QueueDefinition {
  readonly name: string;
  /** Jobs that one replica runs at once. */
  readonly concurrency: number;
  /** Finds the jobs that are due by a given time, in MongoDB. */
  readonly findDue: (by: Date) => Promise<readonly DueJob[]>;
  /** Runs one job. It may be called early, late or twice, so it must check the current state first. */
  readonly process: (id: string) => Promise<void>;
}

/**
 * Runs scheduled jobs on BullMQ. Due times live in MongoDB, and a job is enqueued only just before it is due. So
 * distant work costs nothing, and the next sweep recreates any job that Redis loses.
 */
@Injectable()
export class JobScheduler implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly workers: Worker<string>[] = [];
  private readonly enqueuers = new Map<string, (due: readonly DueJob[]) => Promise<void>>();

  constructor(
    private readonly redis: RedisConnections,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  /** Call this in `onModuleInit`. */
  registerQueue({ name, concurrency, findDue, process: processJob }: QueueDefinition): void {
    const prefix = this.config.env.COUNTERSIGN_PREFIX;
    const connection = this.redis.createFailFastClient();
    const queue = new Queue<string>(name, { connection, prefix, streams: { events: { maxLen: 100 } } });
    const worker = new Worker<string>(name, ({ data }) => processJob(data), {
      connection: this.redis.createBlockingClient(),
      prefix,
      concurrency,
      autorun: false,
      drainDelay: 10,
    });
    // The connections report an outage once, which is enough.
    queue.on('error', () => undefined);
    worker.on('error', () => undefined);
    worker.on('failed', (_, error) =>
      this.logger.warn(`a ${name} job failed; it will be made again`, { error }),
    );
    this.workers.push(worker);

    const schedule = async (due: readonly DueJob[]): Promise<void> => {
      if (due.length === 0 || connection.status !== 'ready') return;
      await queue.addBulk(
        due.map(({ id, dueAt }) => {
          const delay = Math.max(0, dueAt.getTime() - Date.now());
          return {
            name,
            data: id,
            opts: {
              jobId: `job-${derivedId(id, dueAt.getTime())}`,
              delay,
              removeOnComplete: true,
              removeOnFail: true,
            },
          };
        }),
      );
    };
    this.tasks.register(SWEEP_MS, `schedule ${name} jobs`, async () =>
      schedule(await findDue(new Date(Date.now() + SWEEP_MS))),
    );
    this.enqueuers.set(name, schedule);
  }

  /** Adds jobs to a queue without waiting for the next sweep. If Redis is away, the sweep adds them later. */
  enqueueNow(name: string, due: readonly DueJob[]): void {
    this.enqueuers
      .get(name)?.(due)
      .catch(() => undefined);
  }

  onApplicationBootstrap(): void {
    for (const worker of this.workers)
      worker.run().catch((error: unknown) => this.logger.error('a job worker has stopped', { error }));
  }

  /** Closes the workers, with a timeout because Redis may be down. An interrupted job is enqueued again later. */
  async onModuleDestroy(): Promise<void> {
    await Promise.race([
      Promise.allSettled(this.workers.map((worker) => worker.close())),
      sleep(5_000, null, { ref: false }),
    ]);
  }
}
