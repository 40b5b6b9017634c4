import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { unavailable } from './problem-error.js';
import { sendProblem } from './problem.filter.js';

/** The least time that a request gets before a 503. A shorter `OUTCOME_WAIT_MS` only brings the 202 forward. */
const MIN_TIMEOUT_MS = 2_000;
const PING_MS = 1_000;

interface DeadlineOptions {
  readonly waitMs: number;
  /** True for a request whose time grows with its data, such as an upload or an export. */
  readonly longRunning: boolean;
  readonly pingDatabase: () => Promise<void>;
  readonly onTimeout: () => void;
}

/**
 * Answers 503 if a request has no answer after `OUTCOME_WAIT_MS`, whatever it is waiting for. A long-running request,
 * or one whose body is still arriving, gets that time again for as long as MongoDB answers.
 */
export class RequestDeadline {
  private readonly expiry = new AbortController();
  /** Aborts when the request has been answered with 503. No new work may start for it then. */
  readonly signal: AbortSignal = this.expiry.signal;
  private startedAt = performance.now();
  private timer: NodeJS.Timeout | undefined;
  private rejectCommand: (() => void) | undefined;

  constructor(
    private readonly reply: FastifyReply,
    private readonly options: DeadlineOptions,
  ) {
    this.restart();
    reply.raw.once('close', () => clearTimeout(this.timer));
  }

  /** The time that is left to wait for a command's result. */
  get remainingWaitMs(): number {
    return Math.max(0, this.startedAt + this.options.waitMs - performance.now());
  }

  /**
   * Runs one command's round trip, and rejects with `errorAtExpiry()` when the time is up. In a long-running request,
   * each command gets the whole time.
   */
  async limitCommand<Result>(roundTrip: () => Promise<Result>, errorAtExpiry: () => Error): Promise<Result> {
    if (this.signal.aborted) throw unavailable();
    if (this.options.longRunning) this.restart();
    const expired = new Promise<never>((_, reject) => (this.rejectCommand = () => reject(errorAtExpiry())));
    try {
      return await Promise.race([roundTrip(), expired]);
    } finally {
      this.rejectCommand = undefined;
    }
  }

  private restart(): void {
    this.startedAt = performance.now();
    clearTimeout(this.timer);
    const timeoutMs = Math.max(this.options.waitMs, MIN_TIMEOUT_MS);
    this.timer = setTimeout(() => void this.enforce(), timeoutMs - PING_MS).unref();
  }

  /** Runs `PING_MS` before the deadline, so that asking MongoDB takes none of the caller's time. */
  private async enforce(): Promise<void> {
    const { reply, timer } = this;
    const mayGoOn = (): boolean =>
      !this.rejectCommand && (this.options.longRunning || !reply.request.raw.complete);
    const isOver = (): boolean => reply.sent || reply.raw.headersSent || reply.raw.destroyed;
    if (isOver()) return;
    const due = sleep(PING_MS, false, { ref: false });
    const extended = mayGoOn() && (await Promise.race([this.databaseAnswers(), due]));
    if (extended) return this.restart();
    await due;
    if (isOver() || timer !== this.timer) return;
    this.expiry.abort();
    if (this.rejectCommand) return this.rejectCommand();
    this.options.onTimeout();
    void sendProblem(reply, unavailable());
  }

  private databaseAnswers(): Promise<boolean> {
    return this.options.pingDatabase().then(
      () => true,
      () => false,
    );
  }
}
