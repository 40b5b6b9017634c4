import { Module } from '@nestjs/common';
import { CommandClient } from './command-client.js';
import { CommandFailures } from './command-failures.js';

/** The client by which features send commands to the other services. */
@Module({ providers: [CommandClient, CommandFailures], exports: [CommandClient, CommandFailures] })
export class CommandsModule {}
