import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { UPLOADS } from '#queries/imports/uploads.collection';
import { CyclesModule } from '../cycles/cycles.module.js';
import { HoldsModule } from '../holds/holds.module.js';
import { BatchUploadService } from './batch-upload.service.js';
import { BATCHES, BatchRepository } from './batch.repository.js';
import { BatchesController } from './batches.controller.js';
import { ImportAccess } from './import-access.js';
import { ImportsController } from './imports.controller.js';
import { MergeService } from './merge.service.js';
import { MergesController } from './merges.controller.js';
import { UploadRepository } from './upload.repository.js';
import { UploadService } from './upload.service.js';

/** Uploads, batches of them, and merges of returned files. */
@Module({
  imports: [CyclesModule, HoldsModule, MongooseModule.forFeature([BATCHES, UPLOADS])],
  controllers: [ImportsController, BatchesController, MergesController],
  providers: [
    UploadService,
    BatchUploadService,
    MergeService,
    ImportAccess,
    UploadRepository,
    BatchRepository,
  ],
  exports: [ImportAccess, UploadService],
})
export class ImportsModule {}
