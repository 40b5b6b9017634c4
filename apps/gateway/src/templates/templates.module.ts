import { Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { CyclesModule } from '../cycles/cycles.module.js';
import { TemplateRepository, TEMPLATES } from './template.repository.js';
import { TemplatesController } from './templates.controller.js';

/** Saved cycles, from which new ones are started. */
@Module({
  imports: [CyclesModule, MongooseModule.forFeature([TEMPLATES])],
  controllers: [TemplatesController],
  providers: [TemplateRepository],
})
export class TemplatesModule {}
