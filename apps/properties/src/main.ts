import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type Surroundings } from '#runtime';
import { ClassQueries, PropertyQueries, PropertyStore } from '#storage';
import { PropertyProcessor } from './property-processor.js';
import { ValuesConsumer } from './values.consumer.js';

@Module({
  imports: [MessagingModule],
  controllers: [ValuesConsumer, MetricsController],
  providers: [PropertyProcessor, PropertyQueries, PropertyStore, ClassQueries],
})
class PropertiesModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  return startService(
    { name: 'properties', module: PropertiesModule, transport: KafkaTransport },
    surroundings,
  );
}
