import { Module } from '@nestjs/common';
import { CyclesModule } from '../cycles/cycles.module.js';
import { PropertiesModule } from '../properties/properties.module.js';
import { CommandResultsController } from './command-results.controller.js';

/** The route that answers for a command which was still pending. */
@Module({ imports: [CyclesModule, PropertiesModule], controllers: [CommandResultsController] })
export class CommandResultsModule {}
