import { Module } from '@nestjs/common';
import { CommandHandlerModule } from '#messaging';
import { CycleCommandHandler } from './cycle-command.handler.js';
import { CycleCommandsConsumer } from './cycle-commands.consumer.js';
import { CYCLE_AGGREGATE } from './cycle.aggregate.js';
import { CycleRepository } from './cycle.repository.js';

/** Decides and stores commands on cycles. */
@Module({
  imports: [CommandHandlerModule.forAggregate(CYCLE_AGGREGATE)],
  controllers: [CycleCommandsConsumer],
  providers: [CycleCommandHandler, CycleRepository],
  exports: [CycleCommandHandler],
})
export class CyclesModule {}
