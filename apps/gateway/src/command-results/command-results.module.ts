import { Module } from '@nestjs/common';
import { CommandsModule } from '../commands/commands.module.js';
import { CyclesModule } from '../cycles/cycles.module.js';
import { HoldsModule } from '../holds/holds.module.js';
import { PropertiesModule } from '../properties/properties.module.js';
import { CommandResultsController } from './command-results.controller.js';

/** The route that answers for a command which was still pending. */
@Module({
  imports: [CommandsModule, CyclesModule, HoldsModule, PropertiesModule],
  controllers: [CommandResultsController],
})
export class CommandResultsModule {}
