import { Module } from '@nestjs/common';
import { JobScheduler, KafkaTransport, MessagingModule, NoticePubSub, RedisConnections } from '#messaging';
import { MetricsController, startService, type RunningService, type ServiceContext } from '#runtime';
import {
  ReminderRepository,
  CycleQueries,
  DeliveryQueries,
  DeliveryRepository,
  MailQueueRepository,
  NoticeQueries,
  NoticeRepository,
  PartyResolver,
  TurnQueries,
  UserQueries,
  WebhookQueries,
} from '#storage';
import { EventsConsumer } from './events/events.consumer.js';
import { MailContentService } from './mail/mail-content.service.js';
import { MailTransport } from './mail/mail-transport.js';
import { MailService } from './mail/mail.service.js';
import { NoticeBackfill } from './notices/notice-backfill.js';
import { ReminderService } from './reminders/reminder.service.js';
import { NoticesService } from './notices/notices.service.js';
import { RequesterNotices } from './notices/requester-notices.js';
import { TurnNotices } from './notices/turn-notices.js';
import { WebhookDeliveryService } from './webhooks/webhook-delivery.service.js';

const OWN_STORES = [
  NoticeQueries,
  NoticeRepository,
  MailQueueRepository,
  ReminderRepository,
  DeliveryQueries,
  DeliveryRepository,
];
const OTHERS_QUERIES = [CycleQueries, TurnQueries, UserQueries, PartyResolver, WebhookQueries];

@Module({
  imports: [MessagingModule],
  controllers: [EventsConsumer, MetricsController],
  providers: [
    ...OWN_STORES,
    ...OTHERS_QUERIES,
    RedisConnections,
    JobScheduler,
    NoticePubSub,
    NoticesService,
    TurnNotices,
    RequesterNotices,
    NoticeBackfill,
    ReminderService,
    MailService,
    MailContentService,
    MailTransport,
    WebhookDeliveryService,
  ],
})
class NotificationsModule {}

export function start(context: ServiceContext): Promise<RunningService> {
  return startService(
    { name: 'notifications', module: NotificationsModule, transport: KafkaTransport },
    context,
  );
}
