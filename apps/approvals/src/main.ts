import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type Surroundings } from '#runtime';
import { CycleQueries, CycleStore, PropertyQueries } from '#storage';
import { Reviews } from './reviews.js';
import { CommandsConsumer } from './commands.consumer.js';
import { CycleProcessor } from './cycle-processor.js';

@Module({
  imports: [MessagingModule],
  controllers: [CommandsConsumer, MetricsController],
  providers: [CycleProcessor, Reviews, CycleQueries, CycleStore, PropertyQueries],
})
class ApprovalsModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  return startService(
    { name: 'approvals', module: ApprovalsModule, transport: KafkaTransport },
    surroundings,
  );
}
