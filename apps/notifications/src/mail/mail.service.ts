import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DEFAULT_PREFERENCES } from '#contracts';
import { JobScheduler } from '#messaging';
import { UserQueries, type UserDoc } from '#queries';
import { derivedId, Logger, metrics } from '#runtime';
import { MailContentService } from './mail-content.service.js';
import { MailQueueRepository, type Mailbox } from './mail-queue.repository.js';
import { MailTransport } from './mail-transport.js';
import { releaseTime } from './release-time.js';
import { oneLine, render } from './render.js';

const LEASE_MS = 30_000;
const LEASE_RENEWAL_MS = 5_000;
const MAX_RETRY_MS = 60_000;
/**
 * The pause after an SMTP 5xx reply. An early retry will not help, but an admin may still fix the address or the
 * relay.
 */
const REFUSED_RETRY_MS = 900_000;

/** Sends each user one mail for all the notices that they have not been mailed. */
@Injectable()
export class MailService implements OnModuleInit {
  constructor(
    private readonly mailQueue: MailQueueRepository,
    private readonly users: UserQueries,
    private readonly contents: MailContentService,
    private readonly transport: MailTransport,
    private readonly logger: Logger,
    private readonly scheduler: JobScheduler,
  ) {}

  onModuleInit(): void {
    this.scheduler.registerQueue({
      name: 'mail',
      concurrency: 8,
      findDue: (by) => this.mailQueue.findDue(by),
      process: (userId) => this.flush(userId),
    });
  }

  private async flush(userId: string): Promise<void> {
    const mailbox = await this.mailQueue.claim(userId, new Date(Date.now() + LEASE_MS));
    if (!mailbox) return;
    const user = await this.users.get(userId);
    const now = new Date();
    const release = releaseTime(user?.preferences ?? DEFAULT_PREFERENCES, mailbox.waitingSince ?? now, now);
    if (release > now) return this.mailQueue.postpone(mailbox, release);
    try {
      if (user) await this.whileLeased(mailbox, () => this.send(user, mailbox));
    } catch (error) {
      metrics.deliveries.inc({ channel: 'mail', outcome: 'failed' });
      this.logger.warn('a mail could not be sent; will try again', { error, userId });
      const refused = error instanceof Error && 'responseCode' in error && Number(error.responseCode) >= 500;
      const pause = refused ? REFUSED_RETRY_MS : Math.min(MAX_RETRY_MS, 1_000 * 2 ** (mailbox.failures ?? 0));
      return this.mailQueue.markFailed(mailbox, new Date(Date.now() + pause));
    }
    await this.mailQueue.markSent(mailbox);
  }

  /** Renews the lease while `work` runs. A mail server may take minutes, and no other job may send the mail meanwhile. */
  private async whileLeased(mailbox: Mailbox, work: () => Promise<void>): Promise<void> {
    const renewal = setInterval(() => {
      this.mailQueue
        .renewLease(mailbox, new Date(Date.now() + LEASE_MS))
        .catch((error: unknown) =>
          this.logger.warn("could not renew a mail's lease; will try again", { error }),
        );
    }, LEASE_RENEWAL_MS);
    await work().finally(() => clearInterval(renewal));
  }

  private async send(user: UserDoc, { mailedThrough = 0, sendingThrough = 0 }: Mailbox): Promise<void> {
    if (!user.active || !user.email || user.preferences?.channels.includes('mail') === false) return;
    const model = await this.contents.modelFor(user, mailedThrough, sendingThrough);
    if (!model) return;
    await this.transport.send({
      id: derivedId(model.firstNoticeId, sendingThrough),
      to: { name: oneLine(user.name), address: user.email },
      ...render(model),
    });
    metrics.deliveries.inc({ channel: 'mail', outcome: 'sent' });
  }
}
