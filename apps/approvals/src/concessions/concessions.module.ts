import { Module } from '@nestjs/common';
import { CyclesModule } from '../cycles/cycles.module.js';
import { ConcessionReevaluator } from './concession-reevaluator.js';
import { LatestReadingsConsumer } from './latest-readings.consumer.js';

/** Evaluates concessions again as measurements arrive and time passes. */
@Module({
  imports: [CyclesModule],
  controllers: [LatestReadingsConsumer],
  providers: [ConcessionReevaluator],
})
export class ConcessionsModule {}
