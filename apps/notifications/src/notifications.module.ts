import { Module } from '@nestjs/common';
import { MessagingModule } from '#messaging';
import { QueriesModule } from '#queries';
import { MetricsController } from '#runtime';
import { EventsModule } from './events/events.module.js';
import { MailModule } from './mail/mail.module.js';
import { NoticesModule } from './notices/notices.module.js';
import { RemindersModule } from './reminders/reminders.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

/** The notifications service. */
@Module({
  imports: [
    MessagingModule,
    QueriesModule,
    EventsModule,
    NoticesModule,
    RemindersModule,
    MailModule,
    WebhooksModule,
  ],
  controllers: [MetricsController],
})
export class NotificationsModule {}
