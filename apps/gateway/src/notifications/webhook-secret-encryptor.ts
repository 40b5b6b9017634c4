import { Injectable, type OnModuleInit } from '@nestjs/common';
import { WebhookQueries } from '#queries';
import { AppConfig, Logger, PeriodicTasks } from '#runtime';
import { WebhookRepository } from './webhook.repository.js';

const INTERVAL_MS = 60_000;

/**
 * Brings the stored webhook secrets under the first configured key. It runs at start-up and then repeats, because
 * during a rolling restart other gateways still write with their earlier settings.
 */
@Injectable()
export class WebhookSecretEncryptor implements OnModuleInit {
  constructor(
    private readonly webhooks: WebhookQueries,
    private readonly repository: WebhookRepository,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
    private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    if (this.config.env.WEBHOOKS_ENCRYPTION_KEYS.isEmpty)
      this.logger.warn(
        "webhook secrets are stored in clear: set WEBHOOKS_ENCRYPTION_KEYS to a key from 'openssl rand -hex 32', for the gateway and notifications",
      );
    else this.tasks.register(INTERVAL_MS, 'encrypt webhook secrets', () => this.encryptAll());
  }

  private async encryptAll(): Promise<void> {
    let count = 0;
    for (const webhook of await this.webhooks.all()) count += await this.repository.reencrypt(webhook);
    if (count > 0) this.logger.info('encrypted webhook secrets with the first key', { count });
  }
}
