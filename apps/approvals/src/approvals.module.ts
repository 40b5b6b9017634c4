import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type ServiceContext } from '#runtime';
import { CycleQueries, CycleRepository, PropertyQueries } from '#storage';
import { ConcessionReevaluator } from './concessions/concession-reevaluator.js';
import { CycleCommandsConsumer } from './cycles/cycle-commands.consumer.js';
import { CycleCommandHandler } from './cycles/cycle-command.handler.js';

@Module({
  imports: [MessagingModule],
  controllers: [CycleCommandsConsumer, MetricsController],
  providers: [CycleCommandHandler, ConcessionReevaluator, CycleQueries, CycleRepository, PropertyQueries],
})
class ApprovalsModule {}

export function start(context: ServiceContext): Promise<RunningService> {
  return startService({ name: 'approvals', module: ApprovalsModule, transport: KafkaTransport }, context);
}
