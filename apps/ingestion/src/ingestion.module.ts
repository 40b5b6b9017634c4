import { Module } from '@nestjs/common';
import { MessagingModule } from '#messaging';
import { QueriesModule } from '#queries';
import { MetricsController } from '#runtime';
import { ImportsModule } from './imports/imports.module.js';

/** The ingestion service. */
@Module({ imports: [MessagingModule, QueriesModule, ImportsModule], controllers: [MetricsController] })
export class IngestionModule {}
