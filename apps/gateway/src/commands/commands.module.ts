import { Module } from '@nestjs/common';
import { CommandClient } from './command-client.js';

/** The client by which features send commands to the other services. */
@Module({ providers: [CommandClient], exports: [CommandClient] })
export class CommandsModule {}
