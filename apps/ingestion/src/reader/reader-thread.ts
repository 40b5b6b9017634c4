import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { NO_COUNTS } from '#contracts';
import type { ReaderSetup, ReadJob, ReadOutcome, ReadReply } from './read-job.js';

const IDLE_MS = 60_000;
/** The thread ends after a job this long, which frees its heap. A restart costs little next to such a job. */
const LONG_JOB_MS = 5_000;
/** A smaller job is slow only on a busy machine, where a restart would make the next one slow too. */
const LONG_JOB_BYTES = 2 ** 20;
const HEAP_MB = 2048;

/** Reads files off the main thread. The thread starts on demand and ends when it has been idle. */
export class ReaderThread {
  private worker: Worker | undefined;
  private idle: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly setup: ReaderSetup) {}

  /** Runs a job in the thread. Callers must not overlap jobs. */
  async read(job: ReadJob): Promise<readonly ReadOutcome[]> {
    if (this.closed) throw new Error('the service is stopping');
    clearTimeout(this.idle);
    const started = performance.now();
    try {
      return await this.run(job);
    } finally {
      const bytes = job.files.reduce((sum, file) => sum + file.bytes, 0);
      if (performance.now() - started > LONG_JOB_MS && bytes > LONG_JOB_BYTES) await this.end();
      else this.idle = setTimeout(() => void this.end(), IDLE_MS).unref();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.end();
  }

  private async run(job: ReadJob): Promise<readonly ReadOutcome[]> {
    const worker = (this.worker ??= this.spawn());
    const settled = new AbortController();
    const { signal } = settled;
    try {
      worker.postMessage(job);
      const ended = once(worker, 'exit', { signal }).then(() =>
        Promise.reject(new Error('the reader thread has ended')),
      );
      const [reply] = (await Promise.race([once(worker, 'message', { signal }), ended])) as [ReadReply];
      if ('fault' in reply) throw reply.fault;
      return reply.outcomes;
    } catch (error) {
      await this.end();
      // Any of the files may be the cause, so rethrow: the transport then retries the batch in halves.
      if (job.files.length > 1) throw error;
      return [outcomeOf(error)];
    } finally {
      settled.abort();
    }
  }

  private spawn(): Worker {
    const worker = new Worker(new URL('./reader-worker.js', import.meta.url), {
      workerData: this.setup,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    worker.on('error', () => undefined).on('exit', () => this.worker === worker && (this.worker = undefined));
    return worker;
  }

  private async end(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}

/**
 * Turns an error that the same file would cause again into a failed import. Any other error is rethrown for a
 * retry.
 */
function outcomeOf(error: unknown): ReadOutcome {
  const failed = (code: string, message: string): ReadOutcome => ({
    complete: false,
    counts: NO_COUNTS,
    findings: [{ code, severity: 'error', message }],
  });
  if (error instanceof Error && 'code' in error && error.code === 'ERR_WORKER_OUT_OF_MEMORY') {
    return failed('limit_exceeded', `reading the file takes more than ${HEAP_MB} MB of memory: split it`);
  }
  if (error instanceof TypeError || error instanceof RangeError)
    return failed('reader_fault', `the reader failed on this file, which is a bug: ${error.message}`);
  throw error;
}
