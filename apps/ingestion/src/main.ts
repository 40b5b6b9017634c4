import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type Surroundings } from '#runtime';
import { ClassQueries, CycleQueries, ImportStore, PropertyQueries, Returns, UploadQueries } from '#storage';
import { Completion } from './completion.js';
import { Dispatcher } from './dispatcher.js';
import { FilesConsumer } from './files.consumer.js';
import { Importer } from './importer.js';

@Module({
  imports: [MessagingModule],
  controllers: [FilesConsumer, MetricsController],
  providers: [
    Importer,
    Completion,
    ImportStore,
    UploadQueries,
    CycleQueries,
    PropertyQueries,
    ClassQueries,
    Returns,
    Dispatcher,
  ],
})
class IngestionModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  return startService(
    { name: 'ingestion', module: IngestionModule, transport: KafkaTransport },
    surroundings,
  );
}
