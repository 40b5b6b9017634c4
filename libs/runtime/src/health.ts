import { setTimeout as sleep } from 'node:timers/promises';

const CHECK_MS = 2_000;

export interface Readiness {
  readonly status: 'ready' | 'not_ready';
  readonly checks: Readonly<Record<string, boolean>>;
}

/** Whether a service can do its work now. Each part that it depends on adds a check. */
export class Health {
  private readonly checks = new Map<string, () => Promise<unknown>>();
  /** False while starting and while draining. */
  running = false;

  /** `giveUp` is for a fault that only a new process can mend. */
  constructor(readonly onFatalError: (error: unknown) => void) {}

  /** The check fails if it throws, answers false, or takes too long. */
  addCheck(name: string, check: () => Promise<unknown>): void {
    this.checks.set(name, check);
  }

  async readiness(): Promise<Readiness> {
    const passes = async (check: () => Promise<unknown>): Promise<boolean> =>
      (await Promise.race([check().catch(() => false), sleep(CHECK_MS, false, { ref: false })])) !== false;
    const results = await Promise.all(
      [...this.checks].map(async ([name, check]) => [name, await passes(check)] as const),
    );
    const checks = { running: this.running, ...Object.fromEntries(results) };
    return { status: Object.values(checks).every(Boolean) ? 'ready' : 'not_ready', checks };
  }
}
