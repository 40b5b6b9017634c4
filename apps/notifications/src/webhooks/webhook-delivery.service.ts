import { Injectable, type OnModuleInit } from '@nestjs/common';
import pLimit from 'p-limit';
import { matchesFilter, type CountersignEvent } from '#contracts';
import type { DueJob } from '#database';
import { startOf, timeAt } from '#domain';
import { JobScheduler } from '#messaging';
import { DeliveryQueries, WebhookQueries, type DeliveryDoc, type WebhookDoc } from '#queries';
import { AppConfig, derivedId, messageOf, metrics } from '#runtime';
import { DeliveryRepository, type DeliveryResult } from './delivery.repository.js';
import { bodyFor } from './payloads.js';
import { post, TIMEOUT_MS } from './post.js';

/** The pauses between attempts. The last one repeats until the delivery expires. */
const RETRY_SECONDS = [1, 5, 15, 60, 300, 900, 3600];
const MAX_DELIVERIES_PER_JOB = 200;
const SUBJECTS_AT_ONCE = 8;
/** A job starts no request after this time, so that it always ends within its lease. */
const WORK_MS = 10_000;
const LEASE_MS = WORK_MS + TIMEOUT_MS + 5_000;

const QUEUE = 'webhook';

const dueNow = (ids: Iterable<string>): DueJob[] => [...ids].map((id) => ({ id, dueAt: new Date() }));

/**
 * Queues and sends webhook deliveries. Each receiver has one job at a time, so a slow receiver delays only its
 * own deliveries.
 */
@Injectable()
export class WebhookDeliveryService implements OnModuleInit {
  constructor(
    private readonly webhooks: WebhookQueries,
    private readonly deliveryQueries: DeliveryQueries,
    private readonly deliveries: DeliveryRepository,
    private readonly config: AppConfig,
    private readonly scheduler: JobScheduler,
  ) {}

  onModuleInit(): void {
    this.scheduler.registerQueue({
      name: QUEUE,
      concurrency: 200,
      findDue: async () => dueNow(await this.deliveries.findWebhookIdsWithDue()),
      process: (id) => this.deliverDue(id),
    });
  }

  async enqueue(events: readonly CountersignEvent[]): Promise<void> {
    const deliveries = (await this.deliveryQueries.enabledAmong(await this.webhooks.all())).flatMap(
      ({ _id: webhookId, types, style, createdAt }) =>
        events
          .filter(
            ({ type, time }) =>
              startOf(time) >= createdAt.getTime() &&
              (types.length === 0 || types.some((filter) => matchesFilter(type, filter))),
          )
          .map((event) => {
            const subject =
              'cycleId' in event.data
                ? event.data.cycleId
                : 'propertyId' in event.data
                  ? event.data.propertyId
                  : event.data.importId;
            return {
              _id: `msg_${derivedId(webhookId, event.id)}`,
              webhookId,
              type: event.type,
              subject,
              body: bodyFor(event, style, this.config.env.PUBLIC_URL),
            };
          }),
    );
    await this.deliveries.add(deliveries);
    this.scheduler.enqueueNow(QUEUE, dueNow(new Set(deliveries.map(({ webhookId }) => webhookId))));
  }

  async redeliver(webhookId: string, deliveryId: string): Promise<void> {
    await this.deliveries.requeue(deliveryId);
    this.scheduler.enqueueNow(QUEUE, dueNow([webhookId]));
  }

  private async deliverDue(webhookId: string): Promise<void> {
    if (!(await this.deliveries.claim(webhookId, new Date(Date.now() + LEASE_MS)))) return;
    try {
      const [found, due] = await Promise.all([
        this.webhooks.get(webhookId),
        this.deliveries.findDue(webhookId, MAX_DELIVERIES_PER_JOB),
      ]);
      const [webhook] = await this.deliveryQueries.enabledAmong(found ? [found] : []);
      if (!webhook) return await this.deliveries.stopAll(webhookId);
      const results = await this.sendAll(webhook, due);
      await this.deliveries.record(results);
      if (results.some(({ attempt }) => attempt.status === 410)) await this.deliveries.markGone(webhook);
    } finally {
      await this.deliveries.release(webhookId);
    }
    // A job that was enqueued during the lease did nothing, so check for deliveries that are due now.
    if ((await this.deliveries.findDue(webhookId, 1)).length > 0)
      this.scheduler.enqueueNow(QUEUE, dueNow([webhookId]));
  }

  /** Sends deliveries, one at a time for each subject, so a cycle's events arrive in order unless one is retried. */
  private async sendAll(webhook: WebhookDoc, due: readonly DeliveryDoc[]): Promise<DeliveryResult[]> {
    const results: DeliveryResult[] = [];
    let deadline = Date.now() + WORK_MS;
    await pLimit(SUBJECTS_AT_ONCE).map(new Set(due.map(({ subject }) => subject)), async (subject) => {
      for (const delivery of due.filter((one) => one.subject === subject)) {
        if (Date.now() > deadline) return;
        const result = await this.send(webhook, delivery);
        if (result.attempt.status === 410) deadline = 0;
        results.push(result);
      }
    });
    return results;
  }

  private async send(webhook: WebhookDoc, delivery: DeliveryDoc): Promise<DeliveryResult> {
    const at = timeAt(Date.now());
    const answer = await post(webhook, delivery, this.config.env.WEBHOOKS_ALLOW_PRIVATE).then(
      (status) => ({ status, error: null }),
      (error: unknown) => ({ status: null, error: messageOf(error).slice(0, 300) }),
    );
    const delivered = answer.status !== null && answer.status >= 200 && answer.status < 300;
    metrics.deliveries.inc({ channel: 'webhook', outcome: delivered ? 'sent' : 'failed' });
    const pause =
      (RETRY_SECONDS[Math.min(delivery.failures, RETRY_SECONDS.length - 1)] ?? 0) *
      1000 *
      (0.9 + Math.random() / 5);
    return { delivery, attempt: { at, ...answer }, retryAt: delivered ? null : new Date(Date.now() + pause) };
  }
}
