import { Module } from '@nestjs/common';
import { RedisModule } from '#messaging';
import { NoticesModule } from '../notices/notices.module.js';
import { ReminderRepository } from './reminder.repository.js';
import { ReminderService } from './reminder.service.js';

/** Reminds and escalates while a turn with a due time lasts. */
@Module({
  imports: [NoticesModule, RedisModule],
  providers: [ReminderService, ReminderRepository],
  exports: [ReminderService],
})
export class RemindersModule {}
