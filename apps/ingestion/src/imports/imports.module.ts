import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { IMPORTS } from '#queries/imports/imports.collection';
import { ReaderModule } from '../reader/reader.module.js';
import { DeadLetterPoller } from './dead-letter.poller.js';
import { FilesConsumer } from './files.consumer.js';
import { ImportCommandPublisher } from './import-command.publisher.js';
import { ImportCompletionPoller } from './import-completion.poller.js';
import { ImportResumer } from './import-resumer.js';
import { ImportRepository } from './import.repository.js';
import { ImportService } from './import.service.js';
import { ReturnedCycleRepository } from './returned-cycle.repository.js';
import { StuckImportDetector } from './stuck-import.detector.js';

/** Turns stored files into commands, and tracks each import until all of it is stored. */
@Module({
  imports: [ReaderModule, MongooseModule.forFeature([IMPORTS])],
  controllers: [FilesConsumer],
  providers: [
    ImportService,
    ImportCommandPublisher,
    ImportCompletionPoller,
    DeadLetterPoller,
    ImportRepository,
    ImportResumer,
    ReturnedCycleRepository,
    StuckImportDetector,
  ],
})
export class ImportsModule {}
