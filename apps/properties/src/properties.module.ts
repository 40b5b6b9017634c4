import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type ServiceContext } from '#runtime';
import { ReferenceDataQueries, PropertyQueries, PropertyRepository } from '#storage';
import { ValuesCommandHandler } from './values/values-command.handler.js';
import { ValuesConsumer } from './values/values.consumer.js';

@Module({
  imports: [MessagingModule],
  controllers: [ValuesConsumer, MetricsController],
  providers: [ValuesCommandHandler, PropertyQueries, PropertyRepository, ReferenceDataQueries],
})
class PropertiesModule {}

export function start(context: ServiceContext): Promise<RunningService> {
  return startService({ name: 'properties', module: PropertiesModule, transport: KafkaTransport }, context);
}
