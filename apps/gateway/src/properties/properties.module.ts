import { Module } from '@nestjs/common';
import { CommandsModule } from '../commands/commands.module.js';
import { PropertiesController } from './properties.controller.js';
import { ValuesCommandsService } from './values-commands.service.js';

/** Reads of properties, and the command that adds values. */
@Module({
  imports: [CommandsModule],
  controllers: [PropertiesController],
  providers: [ValuesCommandsService],
  exports: [ValuesCommandsService],
})
export class PropertiesModule {}
