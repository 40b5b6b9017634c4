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
import { ImportCompletionPoller } from './imports/import-completion.poller.js';
import { ImportCommandPublisher } from './imports/import-command.publisher.js';
import { FilesConsumer } from './imports/files.consumer.js';
import { ImportService } from './imports/import.service.js';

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
