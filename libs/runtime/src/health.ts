import { setTimeout as sleep } from 'node:timers/promises';

const CHECK_MS = 2_000;

export interface Readiness {
  readonly status: 'ready' | 'not_ready';
  readonly checks: Readonly<Record<string, boolean>>;
}

/** A service's readiness. Each dependency, such as MongoDB or a consumer, adds a check. */
export class Health {
  private readonly checks = new Map<string, () => Promise<unknown>>();
  /** False while starting and while draining. */
  running = false;

  /** `onFatalError` is called on a fault that only a restart can fix. */
  constructor(readonly onFatalError: (error: unknown) => void) {}

  /** Adds a readiness check. It fails if it throws, resolves to false, or times out. */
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
