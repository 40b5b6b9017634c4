import { Global, Module } from '@nestjs/common';
import { getConnectionToken } from '@nestjs/mongoose';
import { AppConfig, Health, Logger } from '#runtime';
import { Database } from './database.js';
import { FileStorage } from './files/file-storage.js';
import { collections } from './migrations/001-collections.js';
import { holdsAndSimilarItems } from './migrations/002-holds-and-similar-items.js';
import { propertySummaries } from './migrations/003-property-summaries.js';
import { webhookSecrets } from './migrations/004-webhook-secrets.js';
import { deadLetterIndexes } from './migrations/005-dead-letter-indexes.js';
import { oidcAccounts } from './migrations/006-oidc-accounts.js';
import { userRolesIndex } from './migrations/007-user-roles-index.js';
import { migrate, type Migration } from './migrations/runner.js';
import { logPrimaryChanges } from './primary-log.js';
import { RetentionPolicy } from './retention-policy.js';

const migrationsFor = ({ env }: AppConfig): Migration[] => [
  collections,
  holdsAndSimilarItems,
  propertySummaries,
  webhookSecrets(env.WEBHOOKS_ENCRYPTION_KEYS),
  deadLetterIndexes,
  oidcAccounts,
  userRolesIndex,
];

/** Connects and migrates, so that no provider gets the database before its unique indexes exist. */
async function open(config: AppConfig, health: Health, logger: Logger): Promise<Database> {
  const database = await Database.connect(config.env.MONGO_URL);
  await migrate(database.db, migrationsFor(config));
  logPrimaryChanges(database.connection.getClient(), logger);
  health.addCheck('mongodb', () => database.ping());
  return database;
}

@Global()
@Module({
  providers: [
    { provide: Database, useFactory: open, inject: [AppConfig, Health, Logger] },
    // `MongooseModule.forFeature` registers its models on this connection.
    {
      provide: getConnectionToken(),
      useFactory: ({ connection }: Database) => connection,
      inject: [Database],
    },
    RetentionPolicy,
    FileStorage,
  ],
  exports: [Database, getConnectionToken(), RetentionPolicy, FileStorage],
})
export class DatabaseModule {}
