import { Controller } from '@nestjs/common';
import { REDELIVERY, TOPICS, type CountersignEvent, type DataOf } from '#contracts';
import { Consumes, decodeAs, decodeTrustedEvent, type Received } from '#messaging';
import { CycleActionNotices } from '../notices/cycle-action-notices.js';
import { HoldNotices } from '../notices/hold-notices.js';
import { NoticesService } from '../notices/notices.service.js';
import { RequesterNotices } from '../notices/requester-notices.js';
import { turnChangesIn, TurnNotices } from '../notices/turn-notices.js';
import { ReminderService } from '../reminders/reminder.service.js';
import { WebhookDeliveryService } from '../webhooks/webhook-delivery.service.js';

const group = 'notifications';

/**
 * Turns public events into notices, reminders and webhook deliveries. Jobs do the sending, so a slow mail server
 * or receiver does not hold up the topic.
 */
@Controller()
export class EventsConsumer {
  constructor(
    private readonly turnNotices: TurnNotices,
    private readonly requesterNotices: RequesterNotices,
    private readonly holdNotices: HoldNotices,
    private readonly cycleActionNotices: CycleActionNotices,
    private readonly reminders: ReminderService,
    private readonly noticesService: NoticesService,
    private readonly webhooks: WebhookDeliveryService,
  ) {}

  @Consumes({ group, topic: TOPICS.events, decode: decodeTrustedEvent, batchSize: 4_000, lingerMs: 150 })
  async events(messages: readonly Received<CountersignEvent>[]): Promise<void> {
    const events = messages.map(({ data }) => data);
    const changes = turnChangesIn(events);
    const [forTurns, forRequesters, forActions, forHolds] = await Promise.all([
      this.turnNotices.noticesFor(changes),
      this.requesterNotices.noticesFor(events),
      this.cycleActionNotices.noticesFor(events),
      this.holdNotices.noticesFor(events),
      this.webhooks.enqueue(events),
      this.reminders.schedule(changes),
    ]);
    await this.noticesService.create([...forTurns, ...forRequesters, ...forActions, ...forHolds]);
  }

  @Consumes({ group, topic: TOPICS.redeliveries, decode: decodeAs(REDELIVERY) })
  async redeliveries(messages: readonly Received<DataOf<typeof REDELIVERY>>[]): Promise<void> {
    for (const { data } of messages) await this.webhooks.redeliver(data.webhookId, data.deliveryId);
  }
}
