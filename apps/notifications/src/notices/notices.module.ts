import { Module } from '@nestjs/common';
import { NoticePublisher, RedisModule } from '#messaging';
import { MailModule } from '../mail/mail.module.js';
import { CycleActionNotices } from './cycle-action-notices.js';
import { DeadLetterNotices } from './dead-letter-notices.js';
import { HoldNotices } from './hold-notices.js';
import { NoticeBackfill } from './notice-backfill.js';
import { NoticeRecipients } from './notice-recipients.js';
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
    HoldNotices,
    CycleActionNotices,
    NoticeRecipients,
    NoticeBackfill,
    DeadLetterNotices,
    NoticePublisher,
    NoticeRepository,
  ],
  exports: [NoticesService, HoldNotices, CycleActionNotices, TurnNotices, RequesterNotices],
})
export class NoticesModule {}
