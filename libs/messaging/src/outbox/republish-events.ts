import { Global, Module } from '@nestjs/common';
import { Database, HistoryQueries, type Period } from '#database';
import { AppConfig, Health, Logger, PeriodicTasks } from '#runtime';
import type { AggregateDefinition } from '../commands/aggregate-definition.js';
import { Publisher } from '../kafka/publisher.js';
import { MessagingModule } from '../messaging.module.js';
import { publishEntries } from './entry-events.js';

@Global()
@Module({ imports: [MessagingModule] })
class RepublishModule {}

/**
 * Publishes the events of a period again from the aggregates' histories, in order for each key and under their first
 * ids. Returns the number of events by the name of the history.
 */
export async function republishEvents(
  aggregates: readonly AggregateDefinition<unknown>[],
  period: Period,
  { config, logger }: { config: AppConfig; logger: Logger },
): Promise<Map<string, number>> {
  const { NestFactory } = await import('@nestjs/core');
  const providers = [
    { provide: AppConfig, useValue: config },
    { provide: Logger, useValue: logger },
    { provide: Health, useValue: new Health(() => undefined) },
    PeriodicTasks,
  ];
  const app = await NestFactory.createApplicationContext(
    { module: RepublishModule, providers, exports: providers },
    { logger: false, abortOnError: false },
  );
  try {
    const counts = new Map<string, number>();
    for (const aggregate of aggregates) {
      let count = 0;
      for await (const entries of new HistoryQueries(app.get(Database), aggregate.history).within(period))
        count += await publishEntries(app.get(Publisher), aggregate, entries);
      counts.set(aggregate.history.name, count);
    }
    return counts;
  } finally {
    await app.close();
  }
}
