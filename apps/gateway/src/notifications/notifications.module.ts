import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { NoticeSubscriber, RedisModule } from '#messaging';
import { WEBHOOKS } from '#queries/webhooks/webhooks.collection';
import { IdentityModule } from '../identity/identity.module.js';
import { NoticeStreamController } from './notice-stream.controller.js';
import { WebhookSecretEncryptor } from './webhook-secret-encryptor.js';
import { WebhookRepository } from './webhook.repository.js';
import { WebhooksController } from './webhooks.controller.js';

/** Live notice streams, and the registration of webhooks. */
@Module({
  imports: [IdentityModule, RedisModule, MongooseModule.forFeature([WEBHOOKS])],
  controllers: [NoticeStreamController, WebhooksController],
  providers: [NoticeSubscriber, WebhookRepository, WebhookSecretEncryptor],
})
export class NotificationsModule {}
