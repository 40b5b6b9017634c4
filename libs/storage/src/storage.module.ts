import { Global, Module } from '@nestjs/common';
import { Health, Settings } from '#runtime';
import { Database } from './database.js';
import { collections } from './migrations/001-collections.js';
import { migrate } from './migrations/runner.js';
import { Retention } from './retention.js';

const MIGRATIONS = [collections];

/** No service gets a database before its unique indexes exist. */
async function open(settings: Settings, health: Health): Promise<Database> {
  const database = await Database.connect(settings.env.MONGO_URL);
  await migrate(database.db, MIGRATIONS);
  health.watch('mongodb', () => database.ping());
  return database;
}

@Global()
@Module({
  providers: [{ provide: Database, useFactory: open, inject: [Settings, Health] }, Retention],
  exports: [Database, Retention],
})
export class StorageModule {}
