import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { MessagingModule, NoticePubSub, RedisConnections } from '#messaging';
import { PeriodicTasks, startService, type RunningService, type ServiceContext } from '#runtime';
import * as storage from '#storage';
import { Authenticator } from './identity/sign-in/authenticator.js';
import { OidcController } from './identity/sign-in/oidc.controller.js';
import { PasswordService } from './identity/sign-in/password.service.js';
import { SessionService } from './identity/sign-in/session.service.js';
import { SignInController } from './identity/sign-in/sign-in.controller.js';
import { ConcessionsController } from './cycles/concessions.controller.js';
import { DocumentsController } from './documents/documents.controller.js';
import { CycleCommandsController } from './cycles/cycle-commands.controller.js';
import { CycleAccess } from './cycles/cycle-access.js';
import { CycleCommandsService } from './cycles/cycle-commands.service.js';
import { CyclesController } from './cycles/cycles.controller.js';
import { InboxController } from './cycles/inbox.controller.js';
import { TemplatesController } from './templates/templates.controller.js';
import { ExportService } from './exports/export.service.js';
import { ExportsController } from './exports/exports.controller.js';
import { AccessGuard } from './http/authorization.guard.js';
import { ProblemFilter } from './http/problem.filter.js';
import { configureServer, httpAdapter } from './http/server.js';
import { BatchUploadService } from './imports/batch-upload.service.js';
import { BatchesController } from './imports/batches.controller.js';
import { ImportAccess } from './imports/import-access.js';
import { ImportsController } from './imports/imports.controller.js';
import { UploadService } from './imports/upload.service.js';
import { MergesController } from './imports/merges.controller.js';
import { ItemsController } from './items/items.controller.js';
import { PreferencesController } from './identity/users/preferences.controller.js';
import { NoticeStreamController } from './notifications/notice-stream.controller.js';
import { WebhooksController } from './notifications/webhooks.controller.js';
import { CommandResultsController } from './command-results/command-results.controller.js';
import { OversightController } from './operations/overview.controller.js';
import { ReferenceDataController } from './reference-data/reference-data.controller.js';
import { PropertiesController } from './properties/properties.controller.js';
import { MetaController } from './operations/meta.controller.js';
import { DelegationsController } from './identity/users/delegations.controller.js';
import { DelegationsService } from './identity/users/delegations.service.js';
import { UsersController } from './identity/users/users.controller.js';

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
