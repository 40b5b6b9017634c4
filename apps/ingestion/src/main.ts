import { Module } from '@nestjs/common';
import { KafkaTransport, MessagingModule } from '#messaging';
import { MetricsController, startService, type RunningService, type ServiceContext } from '#runtime';
import {
  ReferenceDataQueries,
  CycleQueries,
  ImportRepository,
  PropertyQueries,
  ReturnedCycleRepository,
  UploadQueries,
} from '#storage';
import { ImportCompletionPoller } from './completion.js';
import { ImportCommandPublisher } from './dispatcher.js';
import { FilesConsumer } from './files.consumer.js';
import { ImportService } from './importer.js';

@Module({
  imports: [MessagingModule],
  controllers: [FilesConsumer, MetricsController],
  providers: [
    ImportService,
    ImportCompletionPoller,
    ImportRepository,
    UploadQueries,
    CycleQueries,
    PropertyQueries,
    ReferenceDataQueries,
    ReturnedCycleRepository,
    ImportCommandPublisher,
  ],
})
class IngestionModule {}

export function start(context: ServiceContext): Promise<RunningService> {
  return startService({ name: 'ingestion', module: IngestionModule, transport: KafkaTransport }, context);
}
