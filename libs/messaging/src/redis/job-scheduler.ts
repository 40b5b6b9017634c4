import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Queue, Worker } from 'bullmq';
import type { DueJob } from '#database';
import { AppConfig, derivedId, Health, Logger, PeriodicTasks } from '#runtime';
import { RedisConnections } from './redis-connections.js';

const SWEEP_MS = 1_000;
const CLOSE_MS = 5_000;
const DRAIN_MS = 15_000;
/** A write from a script, as BullMQ makes them. A replica, or a server that is out of memory, still answers `PING`. */
const WRITE_PROBE = "return redis.call('SET', KEYS[1], '1', 'PX', 1000)";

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
  private readonly runningJobs = new Set<Promise<void>>();
  private readonly enqueuers = new Map<string, (due: readonly DueJob[]) => Promise<void>>();

  constructor(
    private readonly redis: RedisConnections,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
    private readonly logger: Logger,
    private readonly health: Health,
  ) {}

  /** Call this in `onModuleInit`. From then on, the service is ready only while the queue can run jobs. */
  registerQueue({ name, concurrency, findDue, process: processJob }: QueueDefinition): void {
    // The braces are a hash tag. A cluster runs BullMQ's scripts only if all the keys of a queue are in one slot.
    const prefix = `${this.config.env.COUNTERSIGN_PREFIX}:{${name}}`;
    const connection = this.redis.failFastClient();
    const queue = new Queue<string>(name, { connection, prefix, streams: { events: { maxLen: 100 } } });
    const workerConnection = this.redis.createBlockingClient();
    const worker = new Worker<string>(name, ({ data }) => this.track(processJob(data)), {
      connection: workerConnection,
      prefix,
      concurrency,
      autorun: false,
      drainDelay: 10,
    });
    // `RedisConnections` logs an outage.
    queue.on('error', () => undefined);
    worker.on('error', () => undefined);
    worker.on('failed', (_, error) =>
      this.logger.warn(`a ${name} job failed; it will be made again`, { error }),
    );
    this.workers.push(worker);
    this.health.addCheck(`redis queue ${name}`, async () => {
      await connection.eval(WRITE_PROBE, 1, `${prefix}:probe`);
      return worker.isRunning() && workerConnection.status === 'ready';
    });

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

  /**
   * Closes the workers, with a timeout because Redis may be down, and lets running jobs finish. An interrupted job is
   * enqueued again later, and may repeat a mail that a slow server had already taken.
   */
  async onModuleDestroy(): Promise<void> {
    await settledWithin(
      CLOSE_MS,
      this.workers.map((worker) => worker.close()),
    );
    await settledWithin(DRAIN_MS, [...this.runningJobs]);
  }

  private track(job: Promise<void>): Promise<void> {
    this.runningJobs.add(job);
    return job.finally(() => this.runningJobs.delete(job));
  }
}

async function settledWithin(timeoutMs: number, work: readonly Promise<void>[]): Promise<void> {
  await Promise.race([Promise.allSettled(work), sleep(timeoutMs, null, { ref: false })]);
}
