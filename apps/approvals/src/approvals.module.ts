import { Module } from '@nestjs/common';
import { MessagingModule } from '#messaging';
import { QueriesModule } from '#queries';
import { MetricsController } from '#runtime';
import { ConcessionsModule } from './concessions/concessions.module.js';
import { CyclesModule } from './cycles/cycles.module.js';

/** The approvals service. */
@Module({
  imports: [MessagingModule, QueriesModule, CyclesModule, ConcessionsModule],
  controllers: [MetricsController],
})
export class ApprovalsModule {}
