import { Module } from '@nestjs/common';
import { CommandsModule } from '../commands/commands.module.js';
import { CyclesModule } from '../cycles/cycles.module.js';
import { HoldsController } from './holds.controller.js';
import { HoldsService } from './holds.service.js';

/** Holds, which stop an item from shipping. */
@Module({
  imports: [CommandsModule, CyclesModule],
  controllers: [HoldsController],
  providers: [HoldsService],
  exports: [HoldsService],
})
export class HoldsModule {}
