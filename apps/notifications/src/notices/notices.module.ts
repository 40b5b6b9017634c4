import { Module } from '@nestjs/common';
import { NoticePublisher, RedisModule } from '#messaging';
import { MailModule } from '../mail/mail.module.js';
import { DeadLetterNotices } from './dead-letter-notices.js';
import { NoticeBackfill } from './notice-backfill.js';
import { NoticeRepository } from './notice.repository.js';
import { NoticesService } from './notices.service.js';
import { RequesterNotices } from './requester-notices.js';
import { TurnNotices } from './turn-notices.js';

/** Works out the recipients of each event, and records their notices. */
@Module({
  imports: [MailModule, RedisModule],
  providers: [
    NoticesService,
    TurnNotices,
    RequesterNotices,
    NoticeBackfill,
    DeadLetterNotices,
    NoticePublisher,
    NoticeRepository,
  ],
  exports: [NoticesService, TurnNotices, RequesterNotices],
})
export class NoticesModule {}
