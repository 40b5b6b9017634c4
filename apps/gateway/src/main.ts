import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { MessagingModule, NoticeBell, RedisConnections } from '#messaging';
import { Chores, startService, type RunningService, type Surroundings } from '#runtime';
import * as storage from '#storage';
import { Authenticator } from './auth/authenticator.js';
import { OidcController } from './auth/oidc.controller.js';
import { Passwords } from './auth/passwords.js';
import { Sessions } from './auth/sessions.js';
import { SignInController } from './auth/sign-in.controller.js';
import { ConcessionsController } from './concessions/concessions.controller.js';
import { DocumentsController } from './concessions/documents.controller.js';
import { ChangesController } from './cycles/changes.controller.js';
import { CycleAccess } from './cycles/cycle-access.js';
import { CycleCommands } from './cycles/cycle-commands.js';
import { CyclesController } from './cycles/cycles.controller.js';
import { InboxController } from './cycles/inbox.controller.js';
import { TemplatesController } from './cycles/templates.controller.js';
import { Exporter } from './exports/exporter.js';
import { ExportsController } from './exports/exports.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { ProblemFilter } from './http/problem.filter.js';
import { configureServer, httpAdapter } from './http/server.js';
import { BatchIntake } from './imports/batch-intake.js';
import { BatchesController } from './imports/batches.controller.js';
import { ImportAccess } from './imports/import-access.js';
import { ImportsController } from './imports/imports.controller.js';
import { Intake } from './imports/intake.js';
import { MergesController } from './imports/merges.controller.js';
import { ItemsController } from './items/items.controller.js';
import { PreferencesController } from './notifications/preferences.controller.js';
import { StreamController } from './notifications/stream.controller.js';
import { WebhooksController } from './notifications/webhooks.controller.js';
import { OutcomesController } from './outcomes.controller.js';
import { OversightController } from './oversight/oversight.controller.js';
import { ClassesController } from './properties/classes.controller.js';
import { PropertiesController } from './properties/properties.controller.js';
import { ServiceController } from './service.controller.js';
import { DelegationsController } from './users/delegations.controller.js';
import { Delegations } from './users/delegations.js';
import { UsersController } from './users/users.controller.js';

const OWN_STORES = [
  storage.UserStore,
  storage.UserQueries,
  storage.Reach,
  storage.TokenStore,
  storage.Blobs,
  storage.FileRetention,
  storage.UploadStore,
  storage.UploadQueries,
  storage.BatchStore,
  storage.ClassStore,
  storage.ClassQueries,
  storage.DocumentStore,
  storage.TemplateStore,
  storage.WebhookStore,
  storage.WebhookQueries,
];
const OTHERS_QUERIES = [
  storage.CycleQueries,
  storage.TurnQueries,
  storage.Audit,
  storage.ImportQueries,
  storage.Returns,
  storage.PropertyQueries,
  storage.NoticeQueries,
  storage.DeliveryQueries,
];

@Module({
  imports: [MessagingModule],
  controllers: [
    ServiceController,
    SignInController,
    OidcController,
    UsersController,
    DelegationsController,
    PreferencesController,
    StreamController,
    WebhooksController,
    CyclesController,
    ChangesController,
    TemplatesController,
    InboxController,
    OutcomesController,
    OversightController,
    ItemsController,
    ImportsController,
    BatchesController,
    MergesController,
    ExportsController,
    PropertiesController,
    ClassesController,
    ConcessionsController,
    DocumentsController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    ...OWN_STORES,
    ...OTHERS_QUERIES,
    RedisConnections,
    NoticeBell,
    Authenticator,
    Sessions,
    Passwords,
    Delegations,
    CycleAccess,
    CycleCommands,
    Intake,
    BatchIntake,
    ImportAccess,
    Exporter,
  ],
})
class GatewayModule {
  constructor(chores: Chores, files: storage.FileRetention) {
    chores.every(6 * 3_600_000, 'remove old files', () => files.sweep());
  }
}

export function start(surroundings: Surroundings): Promise<RunningService> {
  const { settings } = surroundings;
  return startService(
    {
      name: 'gateway',
      module: GatewayModule,
      adapter: httpAdapter(settings),
      configure: (app) => configureServer(settings, app),
    },
    surroundings,
  );
}
