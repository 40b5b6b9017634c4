import { randomBytes } from 'node:crypto';
import { Controller } from '@nestjs/common';
import { REDELIVERY, TOPICS, type Delivery, type Page, type Webhook } from '#contracts';
import { timeAt } from '#domain';
import { Publisher } from '#messaging';
import { DeliveryQueries, signingSecrets, WebhookQueries, type WebhookDoc } from '#queries';
import { AppConfig, derivedId, isPlainlyPrivate } from '#runtime';
import { SOURCE } from '../commands/command-client.js';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { notFound, orNotFound, ProblemError } from '../http/problem-error.js';
import { WebhookRepository } from './webhook.repository.js';

const OVERLAP_MS = 86_400_000;

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

@Controller()
export class WebhooksController {
  constructor(
    private readonly webhooks: WebhookQueries,
    private readonly repository: WebhookRepository,
    private readonly deliveries: DeliveryQueries,
    private readonly publisher: Publisher,
    private readonly config: AppConfig,
  ) {}

  @ApiRoute('createWebhook')
  async create(
    @ValidatedRequest() { body: { url, types, format }, requestId, fingerprint }: ApiRequest<'createWebhook'>,
  ): Promise<Webhook & { secret: string }> {
    this.checkAddress(url);
    const id = `wh-${derivedId(requestId, fingerprint).slice(0, 16)}`;
    await this.repository.add({
      _id: id,
      url,
      types,
      style: format,
      secret: newSecret(),
      issuedBy: requestId,
    });
    return this.withSecret(id);
  }

  @ApiRoute('listWebhooks')
  async list(): Promise<Page<Webhook>> {
    return {
      items: await Promise.all((await this.webhooks.all()).map((webhook) => this.toWebhook(webhook))),
      next: null,
    };
  }

  @ApiRoute('getWebhook')
  async get(@ValidatedRequest() { params }: ApiRequest<'getWebhook'>): Promise<Webhook> {
    return this.toWebhook(await this.getOrNotFound(params.webhookId));
  }

  @ApiRoute('changeWebhook')
  async change(
    @ValidatedRequest() { params, body: { format, ...change } }: ApiRequest<'changeWebhook'>,
  ): Promise<Webhook> {
    if (change.url !== undefined) this.checkAddress(change.url);
    await this.repository.update(params.webhookId, { ...change, style: format });
    return this.toWebhook(await this.getOrNotFound(params.webhookId));
  }

  @ApiRoute('deleteWebhook')
  remove(@ValidatedRequest() { params }: ApiRequest<'deleteWebhook'>): Promise<void> {
    return this.repository.remove(params.webhookId);
  }

  @ApiRoute('rotateSecret')
  async rotate(
    @ValidatedRequest() { params, requestId }: ApiRequest<'rotateSecret'>,
  ): Promise<Webhook & { secret: string }> {
    await this.repository.rotate(
      await this.getOrNotFound(params.webhookId),
      newSecret(),
      requestId,
      new Date(Date.now() + OVERLAP_MS),
    );
    return this.withSecret(params.webhookId);
  }

  @ApiRoute('listDeliveries')
  async listDeliveries(
    @ValidatedRequest() { params, query }: ApiRequest<'listDeliveries'>,
  ): Promise<Page<Delivery>> {
    return this.deliveries.list((await this.getOrNotFound(params.webhookId))._id, query);
  }

  @ApiRoute('redeliver')
  async redeliver(
    @ValidatedRequest() { params: { webhookId, deliveryId }, requestId }: ApiRequest<'redeliver'>,
  ): Promise<void> {
    if (!(await this.deliveries.exists(webhookId, deliveryId))) throw notFound('delivery');
    if (!(await this.toWebhook(await this.getOrNotFound(webhookId))).enabled)
      throw new ProblemError(409, 'webhook_disabled', 'the webhook is switched off: switch it on first');
    await this.publisher.publish(TOPICS.redeliveries, [
      {
        key: webhookId,
        event: { id: requestId, source: SOURCE, type: REDELIVERY.type, data: { webhookId, deliveryId } },
      },
    ]);
  }

  /** Refuses a URL that is plainly private. A host name is resolved and checked later, at each delivery. */
  private checkAddress(url: string): void {
    if (this.config.env.WEBHOOKS_ALLOW_PRIVATE || !isPlainlyPrivate(new URL(url))) return;
    throw new ProblemError(
      422,
      'private_address',
      'webhooks may not go to private or loopback addresses, unless WEBHOOKS_ALLOW_PRIVATE is set',
    );
  }

  private async getOrNotFound(id: string): Promise<WebhookDoc> {
    return orNotFound(await this.webhooks.get(id), 'webhook');
  }

  private async withSecret(id: string): Promise<Webhook & { secret: string }> {
    const webhook = await this.getOrNotFound(id);
    const [secret] = signingSecrets(webhook, this.config.env.WEBHOOKS_ENCRYPTION_KEYS);
    return { ...(await this.toWebhook(webhook)), secret };
  }

  private async toWebhook(webhook: WebhookDoc): Promise<Webhook> {
    const { _id, url, types, style, createdAt } = webhook;
    return {
      id: _id,
      url,
      types,
      format: style,
      enabled: (await this.deliveries.enabledAmong([webhook])).length > 0,
      createdAt: timeAt(createdAt.getTime()),
    };
  }
}
