import { Module } from '@nestjs/common';
import { DocumentsModule } from '../documents/documents.module.js';
import { ImportsModule } from '../imports/imports.module.js';
import { AuditController } from './audit.controller.js';
import { AuditService } from './audit.service.js';
import { DeadLettersController } from './dead-letters.controller.js';
import { FileRetentionService } from './file-retention.service.js';
import { MetaController } from './meta.controller.js';
import { OverviewController } from './overview.controller.js';

/** The overview, the audit, dead letters, API descriptions, metrics and file retention. */
@Module({
  imports: [DocumentsModule, ImportsModule],
  controllers: [OverviewController, AuditController, DeadLettersController, MetaController],
  providers: [AuditService, FileRetentionService],
})
export class OperationsModule {}
