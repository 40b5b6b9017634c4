import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { DocumentRepository, DOCUMENTS } from './document.repository.js';
import { DocumentsController } from './documents.controller.js';

/** The documents that concessions cite. */
@Module({
  imports: [MongooseModule.forFeature([DOCUMENTS])],
  controllers: [DocumentsController],
  providers: [DocumentRepository],
  exports: [DocumentRepository],
})
export class DocumentsModule {}
