import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DeliveryQueries, signingSecrets, WebhookQueries } from '#queries';
import { AppConfig, Health, PeriodicTasks } from '#runtime';

const INTERVAL_MS = 60_000;

/** Reports, in readiness and in the log, an enabled webhook whose secret the configured keys cannot decrypt. */
@Injectable()
export class WebhookSecretCheck implements OnModuleInit {
  constructor(
    private readonly webhooks: WebhookQueries,
    private readonly deliveries: DeliveryQueries,
    private readonly health: Health,
    private readonly tasks: PeriodicTasks,
    private readonly config: AppConfig,
  ) {}

  onModuleInit(): void {
    this.health.addCheck('webhook secrets', () => this.decryptAll());
    this.tasks.register(INTERVAL_MS, 'read the webhook secrets', () => this.decryptAll());
  }

  private async decryptAll(): Promise<void> {
    for (const webhook of await this.deliveries.enabledAmong(await this.webhooks.all()))
      signingSecrets(webhook, this.config.env.WEBHOOKS_ENCRYPTION_KEYS);
  }
}
