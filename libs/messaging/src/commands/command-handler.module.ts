import { Module, type DynamicModule } from '@nestjs/common';
import { Database, HistoryRepository } from '#database';
import { Outbox } from '../outbox/outbox.js';
import { AGGREGATE, type AggregateDefinition } from './aggregate-definition.js';
import { CommandHandler } from './command-handler.js';

/** Gives a feature module the `CommandHandler` of its aggregate, with that aggregate's history and outbox. */
@Module({})
export class CommandHandlerModule {
  static forAggregate<Command>(aggregate: AggregateDefinition<Command>): DynamicModule {
    return {
      module: CommandHandlerModule,
      providers: [
        { provide: AGGREGATE, useValue: aggregate },
        {
          provide: HistoryRepository,
          useFactory: (database: Database) => new HistoryRepository(database, aggregate.history),
          inject: [Database],
        },
        Outbox,
        CommandHandler,
      ],
      exports: [CommandHandler],
    };
  }
}
