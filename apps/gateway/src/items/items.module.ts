import { Module } from '@nestjs/common';
import { CyclesModule } from '../cycles/cycles.module.js';
import { ItemsController } from './items.controller.js';

/** Whether an item may ship. */
@Module({ imports: [CyclesModule], controllers: [ItemsController] })
export class ItemsModule {}
