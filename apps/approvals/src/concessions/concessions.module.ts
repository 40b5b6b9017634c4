import { Module } from '@nestjs/common';
import { CyclesModule } from '../cycles/cycles.module.js';
import { ConcessionReevaluator } from './concession-reevaluator.js';
import { ConcessionsConsumer } from './concessions.consumer.js';

/** Evaluates concessions again as measurements arrive and time passes. */
@Module({
  imports: [CyclesModule],
  controllers: [ConcessionsConsumer],
  providers: [ConcessionReevaluator],
})
export class ConcessionsModule {}
