import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { MessagingModule, NoticePubSub, RedisConnections } from '#messaging';
import { PeriodicTasks, startService, type RunningService, type ServiceContext } from '#runtime';
import * as storage from '#storage';
import { Authenticator } from './auth/authenticator.js';
import { OidcController } from './auth/oidc.controller.js';
import { PasswordService } from './auth/passwords.js';
import { SessionService } from './auth/sessions.js';
import { SignInController } from './auth/sign-in.controller.js';
import { ConcessionsController } from './concessions/concessions.controller.js';
import { DocumentsController } from './concessions/documents.controller.js';
import { CycleCommandsController } from './cycles/changes.controller.js';
import { CycleAccess } from './cycles/cycle-access.js';
import { CycleCommandsService } from './cycles/cycle-commands.js';
import { CyclesController } from './cycles/cycles.controller.js';
import { InboxController } from './cycles/inbox.controller.js';
import { TemplatesController } from './cycles/templates.controller.js';
import { ExportService } from './exports/exporter.js';
import { ExportsController } from './exports/exports.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { ProblemFilter } from './http/problem.filter.js';
import { configureServer, httpAdapter } from './http/server.js';
import { BatchUploadService } from './imports/batch-intake.js';
import { BatchesController } from './imports/batches.controller.js';
import { ImportAccess } from './imports/import-access.js';
import { ImportsController } from './imports/imports.controller.js';
import { UploadService } from './imports/intake.js';
import { MergesController } from './imports/merges.controller.js';
import { ItemsController } from './items/items.controller.js';
import { PreferencesController } from './notifications/preferences.controller.js';
import { NoticeStreamController } from './notifications/stream.controller.js';
import { WebhooksController } from './notifications/webhooks.controller.js';
import { CommandResultsController } from './outcomes.controller.js';
import { OversightController } from './oversight/oversight.controller.js';
import { ReferenceDataController } from './properties/classes.controller.js';
import { PropertiesController } from './properties/properties.controller.js';
import { MetaController } from './service.controller.js';
import { DelegationsController } from './users/delegations.controller.js';
import { DelegationsService } from './users/delegations.js';
import { UsersController } from './users/users.controller.js';

const OWN_STORES = [
  storage.UserRepository,
  storage.UserQueries,
  storage.PartyResolver,
  storage.TokenRepository,
  storage.FileStorage,
  storage.FileRetentionService,
  storage.UploadRepository,
  storage.UploadQueries,
  storage.BatchRepository,
  storage.ReferenceDataRepository,
  storage.ReferenceDataQueries,
  storage.DocumentRepository,
  storage.TemplateRepository,
  storage.WebhookRepository,
  storage.WebhookQueries,
];
const OTHERS_QUERIES = [
  storage.CycleQueries,
  storage.TurnQueries,
  storage.AuditService,
  storage.ImportQueries,
  storage.ReturnedCycleRepository,
  storage.PropertyQueries,
  storage.NoticeQueries,
  storage.DeliveryQueries,
];

@Module({
  imports: [MessagingModule],
  controllers: [
    MetaController,
    SignInController,
    OidcController,
    UsersController,
    DelegationsController,
    PreferencesController,
    NoticeStreamController,
    WebhooksController,
    CyclesController,
    CycleCommandsController,
    TemplatesController,
    InboxController,
    CommandResultsController,
    OversightController,
    ItemsController,
    ImportsController,
    BatchesController,
    MergesController,
    ExportsController,
    PropertiesController,
    ReferenceDataController,
    ConcessionsController,
    DocumentsController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    ...OWN_STORES,
    ...OTHERS_QUERIES,
    RedisConnections,
    NoticePubSub,
    Authenticator,
    SessionService,
    PasswordService,
    DelegationsService,
    CycleAccess,
    CycleCommandsService,
    UploadService,
    BatchUploadService,
    ImportAccess,
    ExportService,
  ],
})
class GatewayModule {
  constructor(tasks: PeriodicTasks, files: storage.FileRetentionService) {
    tasks.register(6 * 3_600_000, 'remove old files', () => files.sweep());
  }
}

export function start(context: ServiceContext): Promise<RunningService> {
  const { config } = context;
  return startService(
    {
      name: 'gateway',
      module: GatewayModule,
      adapter: httpAdapter(config),
      configure: (app) => configureServer(config, app),
    },
    context,
  );
}
