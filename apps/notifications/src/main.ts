import { Module } from '@nestjs/common';
import { Alarms, KafkaTransport, MessagingModule, NoticeBell, RedisConnections } from '#messaging';
import { MetricsController, startService, type RunningService, type Surroundings } from '#runtime';
import {
  Chases,
  CycleQueries,
  DeliveryQueries,
  DeliveryStore,
  Mailboxes,
  NoticeQueries,
  NoticeStore,
  Reach,
  TurnQueries,
  UserQueries,
  WebhookQueries,
} from '#storage';
import { EventsConsumer } from './events.consumer.js';
import { MailContents } from './mail/mail-contents.js';
import { MailTransport } from './mail/mail-transport.js';
import { Mailer } from './mail/mailer.js';
import { CatchUp } from './notices/catch-up.js';
import { Chaser } from './notices/chaser.js';
import { NoticeBoard } from './notices/notice-board.js';
import { RequesterNotices } from './notices/requester-notices.js';
import { TurnNotices } from './notices/turn-notices.js';
import { WebhookSender } from './webhooks/webhook-sender.js';

const OWN_STORES = [NoticeQueries, NoticeStore, Mailboxes, Chases, DeliveryQueries, DeliveryStore];
const OTHERS_QUERIES = [CycleQueries, TurnQueries, UserQueries, Reach, WebhookQueries];

@Module({
  imports: [MessagingModule],
  controllers: [EventsConsumer, MetricsController],
  providers: [
    ...OWN_STORES,
    ...OTHERS_QUERIES,
    RedisConnections,
    Alarms,
    NoticeBell,
    NoticeBoard,
    TurnNotices,
    RequesterNotices,
    CatchUp,
    Chaser,
    Mailer,
    MailContents,
    MailTransport,
    WebhookSender,
  ],
})
class NotificationsModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  return startService(
    { name: 'notifications', module: NotificationsModule, transport: KafkaTransport },
    surroundings,
  );
}
