import { Module } from '@nestjs/common';
import { CommandHandlerModule } from '#messaging';
import { HoldCommandHandler } from './hold-command.handler.js';
import { HOLD_AGGREGATE } from './hold.aggregate.js';
import { HoldRepository } from './hold.repository.js';
import { HoldsConsumer } from './holds.consumer.js';

/** Stores the holds on items. */
@Module({
  imports: [CommandHandlerModule.forAggregate(HOLD_AGGREGATE)],
  controllers: [HoldsConsumer],
  providers: [HoldCommandHandler, HoldRepository],
})
export class HoldsModule {}
