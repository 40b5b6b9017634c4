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
import { PACE_MS, retryFor } from './retry-policy.js';

const MAX_DELIVERIES_PER_JOB = 200;
const SUBJECTS_AT_ONCE = 8;
/** A job starts no request after this time, so that it always ends within its lease. */
const WORK_MS = 10_000;
const LEASE_MS = WORK_MS + TIMEOUT_MS + 5_000;

const QUEUE = 'webhook';
/** A pause up to this long gets a job for its end, since the next sweep could come too late. */
const SHORT_PAUSE_MS = 1_000;
/** Stands for the revision of a disabled or deleted webhook. No pause has it, so the deliveries are stopped at once. */
const NO_REVISION = 0;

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
                  : 'holdId' in event.data
                    ? event.data.holdId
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
    const found = await this.webhooks.get(webhookId);
    const revision = found?.enabled ? found.revision : NO_REVISION;
    if (!(await this.deliveries.claim(webhookId, revision, new Date(Date.now() + LEASE_MS)))) return;
    let pauseUntil: number;
    try {
      const [webhook] = await this.deliveryQueries.enabledAmong(found ? [found] : []);
      if (!webhook) return await this.deliveries.stopAll(webhookId);
      const due = await this.deliveries.findDue(
        webhookId,
        PACE_MS[webhook.style] > 0 ? 1 : MAX_DELIVERIES_PER_JOB,
      );
      const results = await this.sendAll(webhook, due);
      pauseUntil = Math.max(0, ...results.map((result) => result.pauseUntil));
      if (pauseUntil > 0) await this.deliveries.pause(webhook, new Date(pauseUntil));
      await this.deliveries.record(results);
      if (results.some(({ attempt }) => attempt.status === 410)) await this.deliveries.markGone(webhook);
    } finally {
      await this.deliveries.release(webhookId);
    }
    // A job that was enqueued during the lease did nothing, so check for deliveries that are due now.
    if (pauseUntil <= Date.now() + SHORT_PAUSE_MS && (await this.deliveries.findDue(webhookId, 1)).length > 0)
      this.scheduler.enqueueNow(QUEUE, [
        { id: webhookId, dueAt: new Date(Math.max(pauseUntil, Date.now())) },
      ]);
  }

  /** Sends deliveries, one at a time for each subject, so a cycle's events arrive in order unless one is retried. */
  private async sendAll(webhook: WebhookDoc, due: readonly DeliveryDoc[]): Promise<DeliveryResult[]> {
    const results: DeliveryResult[] = [];
    let deadline = Date.now() + WORK_MS;
    await pLimit(SUBJECTS_AT_ONCE).map(new Set(due.map(({ subject }) => subject)), async (subject) => {
      for (const delivery of due.filter((one) => one.subject === subject)) {
        if (Date.now() > deadline) return;
        const result = await this.send(webhook, delivery);
        if (result.attempt.status === 410 || result.pauseUntil > 0) deadline = 0;
        results.push(result);
      }
    });
    return results;
  }

  private async send(webhook: WebhookDoc, delivery: DeliveryDoc): Promise<DeliveryResult> {
    const at = timeAt(Date.now());
    const outcome = await post(webhook, delivery, this.config.env).catch((error: unknown) =>
      error instanceof Error ? error : new Error(messageOf(error)),
    );
    const attempt =
      outcome instanceof Error
        ? { at, status: null, error: messageOf(outcome).slice(0, 300) }
        : { at, status: outcome.status, error: null };
    const delivered = attempt.status !== null && attempt.status >= 200 && attempt.status < 300;
    metrics.deliveries.inc({ channel: 'webhook', outcome: delivered ? 'sent' : 'failed' });
    const now = Date.now();
    const retry = delivered ? null : retryFor(outcome, delivery.failures);
    const retryAt =
      retry &&
      (retry.deliveryMs === null ? (delivery.dueAt ?? new Date(now)) : new Date(now + retry.deliveryMs));
    const pauseMs = Math.max(PACE_MS[webhook.style], retry?.receiverMs ?? 0);
    return { delivery, attempt, retryAt, pauseUntil: pauseMs > 0 ? now + pauseMs : 0 };
  }
}
