import { Module } from '@nestjs/common';
import { Alarms, KafkaTransport, MessagingModule, RedisConnections } from '#messaging';
import { MetricsController, startService, type RunningService, type Surroundings } from '#runtime';
import { CycleQueries, Mailboxes, NoticeQueries, NoticeStore, TurnQueries, UserQueries } from '#storage';
import { EventsConsumer } from './events.consumer.js';
import { MailContents } from './mail/mail-contents.js';
import { MailTransport } from './mail/mail-transport.js';
import { Mailer } from './mail/mailer.js';
import { CatchUp } from './notices/catch-up.js';
import { TurnNotices } from './notices/turn-notices.js';

const STORES = [CycleQueries, TurnQueries, UserQueries, NoticeQueries, NoticeStore, Mailboxes];

@Module({
  imports: [MessagingModule],
  controllers: [EventsConsumer, MetricsController],
  providers: [...STORES, RedisConnections, Alarms, TurnNotices, CatchUp, Mailer, MailContents, MailTransport],
})
class NotificationsModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  return startService(
    { name: 'notifications', module: NotificationsModule, transport: KafkaTransport },
    surroundings,
  );
}
