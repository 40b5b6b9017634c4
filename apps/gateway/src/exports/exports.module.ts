import { Module } from '@nestjs/common';
import { CyclesModule } from '../cycles/cycles.module.js';
import { ImportsModule } from '../imports/imports.module.js';
import { ExportService } from './export.service.js';
import { ExportsController } from './exports.controller.js';

/** Cycles, items and imports, written out as files. */
@Module({
  imports: [CyclesModule, ImportsModule],
  controllers: [ExportsController],
  providers: [ExportService],
})
export class ExportsModule {}
