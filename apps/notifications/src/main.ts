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
import { EventsConsumer } from './events.consumer.js';
import { MailContentService } from './mail/mail-contents.js';
import { MailTransport } from './mail/mail-transport.js';
import { MailService } from './mail/mailer.js';
import { NoticeBackfill } from './notices/catch-up.js';
import { ReminderService } from './notices/chaser.js';
import { NoticesService } from './notices/notice-board.js';
import { RequesterNotices } from './notices/requester-notices.js';
import { TurnNotices } from './notices/turn-notices.js';
import { WebhookDeliveryService } from './webhooks/webhook-sender.js';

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
