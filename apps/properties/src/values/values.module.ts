import { Module } from '@nestjs/common';
import { CommandHandlerModule } from '#messaging';
import { PROPERTY_AGGREGATE } from './property.aggregate.js';
import { PropertyRepository } from './property.repository.js';
import { SummaryBackfill } from './summary-backfill.js';
import { ValuesCommandHandler } from './values-command.handler.js';
import { ValuesConsumer } from './values.consumer.js';

/** Stores values, and judges their conformance. */
@Module({
  imports: [CommandHandlerModule.forAggregate(PROPERTY_AGGREGATE)],
  controllers: [ValuesConsumer],
  providers: [ValuesCommandHandler, PropertyRepository, SummaryBackfill],
})
export class ValuesModule {}
