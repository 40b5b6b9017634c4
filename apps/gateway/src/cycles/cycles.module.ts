import { Module } from '@nestjs/common';
import { CommandsModule } from '../commands/commands.module.js';
import { ConcessionsController } from './concessions.controller.js';
import { CycleAccess } from './cycle-access.js';
import { CycleCommandsController } from './cycle-commands.controller.js';
import { CycleCommandsService } from './cycle-commands.service.js';
import { CycleViews } from './cycle-views.js';
import { CyclesController } from './cycles.controller.js';
import { InboxController } from './inbox.controller.js';

/** Reads of cycles and inboxes, and commands on cycles and their concessions. */
@Module({
  imports: [CommandsModule],
  controllers: [CyclesController, CycleCommandsController, ConcessionsController, InboxController],
  providers: [CycleAccess, CycleViews, CycleCommandsService],
  exports: [CycleAccess, CycleCommandsService],
})
export class CyclesModule {}
