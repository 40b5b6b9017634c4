import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { CLASSES, LIBRARIES } from '#queries/reference-data/reference-data.collection';
import { ReferenceDataController } from './reference-data.controller.js';
import { ReferenceDataRepository } from './reference-data.repository.js';

/** The classes and libraries that admins add. */
@Module({
  imports: [MongooseModule.forFeature([CLASSES, LIBRARIES])],
  controllers: [ReferenceDataController],
  providers: [ReferenceDataRepository],
})
export class ReferenceDataModule {}
