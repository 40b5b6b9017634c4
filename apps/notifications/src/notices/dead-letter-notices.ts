import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DeadLetterRepository } from '#messaging';
import { UserQueries } from '#queries';
import { AppConfig, derivedId, PeriodicTasks } from '#runtime';
import { NoticesService } from './notices.service.js';

/** The shortest time between two notices. Dead letters that arrive meanwhile share the next one. */
const QUIET_MS = 3_600_000;
/** During a flood, the notice waits at most this many times `MAIL_SETTLE_MS`. */
const MAX_SETTLE_PERIODS = 30;

/** Tells every active admin of new dead letters, with one notice for a whole flood. */
@Injectable()
export class DeadLetterNotices implements OnModuleInit {
  constructor(
    private readonly deadLetters: DeadLetterRepository,
    private readonly users: UserQueries,
    private readonly noticesService: NoticesService,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
  ) {}

  onModuleInit(): void {
    this.tasks.register(1_000, 'tell admins of dead letters', () => this.announce());
  }

  private async announce(): Promise<void> {
    const unannounced = await this.deadLetters.findUnannounced();
    if (!unannounced) return;
    const { oldest, newest, lastAnnouncedAt = new Date(0) } = unannounced;
    const settleMs = this.config.env.MAIL_SETTLE_MS;
    const settledAt = Math.min(
      Date.parse(newest.at) + settleMs,
      Date.parse(oldest.at) + settleMs * MAX_SETTLE_PERIODS,
    );
    if (Date.now() < Math.max(settledAt, lastAnnouncedAt.getTime() + QUIET_MS)) return;
    const [count, admins] = await Promise.all([
      this.deadLetters.countSince(oldest.at),
      this.users.findAdmins(),
    ]);
    const what = count === 1 ? 'A message' : `${count.toLocaleString('en-US')} messages, the first`;
    const detail = `${what} on ${oldest.topic}: ${oldest.reason.slice(0, 300).toWellFormed()}`;
    await this.noticesService.create(
      admins.map(({ _id: userId }) => ({
        id: derivedId(oldest.id, userId),
        kind: 'dead_letters',
        userId,
        detail,
      })),
    );
    await this.deadLetters.markAnnouncedThrough(newest.id);
  }
}
