import { Module } from '@nestjs/common';
import { MessagingModule } from '#messaging';
import { QueriesModule } from '#queries';
import { MetricsController } from '#runtime';
import { HoldsModule } from './holds/holds.module.js';
import { ValuesModule } from './values/values.module.js';

/** The properties service. */
@Module({
  imports: [MessagingModule, QueriesModule, ValuesModule, HoldsModule],
  controllers: [MetricsController],
})
export class PropertiesModule {}
