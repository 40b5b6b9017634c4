import { Module } from '@nestjs/common';
import { RedisModule } from '#messaging';
import { DeliveryRepository } from './delivery.repository.js';
import { WebhookDeliveryService } from './webhook-delivery.service.js';
import { WebhookSecretCheck } from './webhook-secret-check.js';

/** Delivers events to webhook receivers. */
@Module({
  imports: [RedisModule],
  providers: [WebhookDeliveryService, DeliveryRepository, WebhookSecretCheck],
  exports: [WebhookDeliveryService],
})
export class WebhooksModule {}
