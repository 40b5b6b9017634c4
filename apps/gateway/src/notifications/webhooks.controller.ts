import { randomBytes } from 'node:crypto';
import { Controller } from '@nestjs/common';
import { REDELIVERY, TOPICS, type Delivery, type Page, type Webhook } from '#contracts';
import { timeAt } from '#domain';
import { Publisher } from '#messaging';
import { derivedId, isPlainlyPrivate, Settings } from '#runtime';
import { DeliveryQueries, WebhookQueries, WebhookStore, type WebhookDoc } from '#storage';
import { Checked, Serves, type Call } from '../http/call.js';
import { found, missing, Problem } from '../http/problem.js';
import { SOURCE } from '../http/submit.js';

const OVERLAP_MS = 86_400_000;

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

@Controller()
export class WebhooksController {
  constructor(
    private readonly webhooks: WebhookQueries,
    private readonly store: WebhookStore,
    private readonly deliveries: DeliveryQueries,
    private readonly publisher: Publisher,
    private readonly settings: Settings,
  ) {}

  @Serves('createWebhook')
  async create(
    @Checked() { body: { url, types, format }, requestId, fingerprint }: Call<'createWebhook'>,
  ): Promise<Webhook & { secret: string }> {
    this.checkAddress(url);
    const id = `wh-${derivedId(requestId, fingerprint).slice(0, 16)}`;
    await this.store.add({ _id: id, url, types, style: format, secret: newSecret(), issuedBy: requestId });
    return this.withSecret(id);
  }

  @Serves('listWebhooks')
  async list(): Promise<Page<Webhook>> {
    return {
      items: await Promise.all((await this.webhooks.all()).map((webhook) => this.shown(webhook))),
      next: null,
    };
  }

  @Serves('getWebhook')
  async get(@Checked() { params }: Call<'getWebhook'>): Promise<Webhook> {
    return this.shown(await this.existing(params.webhookId));
  }

  @Serves('changeWebhook')
  async change(@Checked() { params, body: { format, ...change } }: Call<'changeWebhook'>): Promise<Webhook> {
    if (change.url !== undefined) this.checkAddress(change.url);
    await this.store.change(params.webhookId, { ...change, style: format });
    return this.shown(await this.existing(params.webhookId));
  }

  @Serves('deleteWebhook')
  remove(@Checked() { params }: Call<'deleteWebhook'>): Promise<void> {
    return this.store.remove(params.webhookId);
  }

  @Serves('rotateSecret')
  async rotate(
    @Checked() { params, requestId }: Call<'rotateSecret'>,
  ): Promise<Webhook & { secret: string }> {
    await this.store.rotate(
      await this.existing(params.webhookId),
      newSecret(),
      requestId,
      new Date(Date.now() + OVERLAP_MS),
    );
    return this.withSecret(params.webhookId);
  }

  @Serves('listDeliveries')
  async log(@Checked() { params, query }: Call<'listDeliveries'>): Promise<Page<Delivery>> {
    return this.deliveries.log((await this.existing(params.webhookId))._id, query);
  }

  @Serves('redeliver')
  async redeliver(
    @Checked() { params: { webhookId, deliveryId }, requestId }: Call<'redeliver'>,
  ): Promise<void> {
    if (!(await this.deliveries.exists(webhookId, deliveryId))) throw missing('delivery');
    if (!(await this.shown(await this.existing(webhookId))).enabled)
      throw new Problem(409, 'webhook_disabled', 'the webhook is switched off: switch it on first');
    await this.publisher.publish(TOPICS.redeliveries, [
      {
        key: webhookId,
        event: { id: requestId, source: SOURCE, type: REDELIVERY.type, data: { webhookId, deliveryId } },
      },
    ]);
  }

  /** A name is judged later, each time that it is connected to. */
  private checkAddress(url: string): void {
    if (this.settings.env.WEBHOOKS_ALLOW_PRIVATE || !isPlainlyPrivate(new URL(url))) return;
    throw new Problem(
      422,
      'private_address',
      'webhooks may not go to private or loopback addresses, unless WEBHOOKS_ALLOW_PRIVATE is set',
    );
  }

  private async existing(id: string): Promise<WebhookDoc> {
    return found(await this.webhooks.get(id), 'webhook');
  }

  private async withSecret(id: string): Promise<Webhook & { secret: string }> {
    const webhook = await this.existing(id);
    return { ...(await this.shown(webhook)), secret: webhook.secret };
  }

  private async shown(webhook: WebhookDoc): Promise<Webhook> {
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
