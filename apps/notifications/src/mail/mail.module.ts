import { Module } from '@nestjs/common';
import { RedisModule } from '#messaging';
import { MailContentService } from './mail-content.service.js';
import { MailQueueRepository } from './mail-queue.repository.js';
import { MailTransport } from './mail-transport.js';
import { MailService } from './mail.service.js';

/** Mails users their notices. */
@Module({
  imports: [RedisModule],
  providers: [MailService, MailContentService, MailTransport, MailQueueRepository],
  exports: [MailQueueRepository],
})
export class MailModule {}
