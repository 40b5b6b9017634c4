import { Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { MessagingModule } from '#messaging';
import { startService, type RunningService, type Surroundings } from '#runtime';
import {
  BatchStore,
  Blobs,
  ClassQueries,
  ClassStore,
  CycleQueries,
  DocumentStore,
  ImportQueries,
  PropertyQueries,
  Returns,
  TokenStore,
  TurnQueries,
  UploadQueries,
  UploadStore,
  UserQueries,
  UserStore,
} from '#storage';
import { ConcessionsController } from './concessions/concessions.controller.js';
import { DocumentsController } from './concessions/documents.controller.js';
import { ChangesController } from './cycles/changes.controller.js';
import { CycleAccess } from './cycles/cycle-access.js';
import { CycleCommands } from './cycles/cycle-commands.js';
import { CyclesController } from './cycles/cycles.controller.js';
import { InboxController } from './cycles/inbox.controller.js';
import { Exporter } from './exports/exporter.js';
import { ExportsController } from './exports/exports.controller.js';
import { AccessGuard } from './http/access.guard.js';
import { ProblemFilter } from './http/problem.filter.js';
import { configureServer, httpAdapter } from './http/server.js';
import { BatchIntake } from './imports/batch-intake.js';
import { BatchesController } from './imports/batches.controller.js';
import { ImportsController } from './imports/imports.controller.js';
import { ImportAccess } from './imports/import-access.js';
import { Intake } from './imports/intake.js';
import { MergesController } from './imports/merges.controller.js';
import { ItemsController } from './items/items.controller.js';
import { OutcomesController } from './outcomes.controller.js';
import { ClassesController } from './properties/classes.controller.js';
import { PropertiesController } from './properties/properties.controller.js';
import { ServiceController } from './service.controller.js';
import { Authenticator } from './users/authenticator.js';
import { UsersController } from './users/users.controller.js';

const OWN_STORES = [
  UserStore,
  UserQueries,
  TokenStore,
  Blobs,
  UploadStore,
  UploadQueries,
  BatchStore,
  ClassStore,
  ClassQueries,
  DocumentStore,
];
const OTHERS_QUERIES = [CycleQueries, TurnQueries, ImportQueries, PropertyQueries, Returns];

@Module({
  imports: [MessagingModule],
  controllers: [
    ServiceController,
    UsersController,
    CyclesController,
    ChangesController,
    InboxController,
    OutcomesController,
    ItemsController,
    ImportsController,
    BatchesController,
    PropertiesController,
    ClassesController,
    ConcessionsController,
    DocumentsController,
    ExportsController,
    MergesController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ProblemFilter },
    ...OWN_STORES,
    ...OTHERS_QUERIES,
    Authenticator,
    CycleAccess,
    CycleCommands,
    Intake,
    BatchIntake,
    ImportAccess,
    Exporter,
  ],
})
class GatewayModule {}

export function start(surroundings: Surroundings): Promise<RunningService> {
  const configure = configureServer.bind(null, surroundings.settings);
  return startService(
    { name: 'gateway', module: GatewayModule, adapter: httpAdapter(), configure },
    surroundings,
  );
}
