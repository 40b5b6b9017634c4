import { Module } from '@nestjs/common';
import { NoticesModule } from '../notices/notices.module.js';
import { RemindersModule } from '../reminders/reminders.module.js';
import { WebhooksModule } from '../webhooks/webhooks.module.js';
import { EventsConsumer } from './events.consumer.js';

/** Consumes the public events, and hands them to notices, reminders and webhooks. */
@Module({ imports: [NoticesModule, RemindersModule, WebhooksModule], controllers: [EventsConsumer] })
export class EventsModule {}
