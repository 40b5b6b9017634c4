import { Module } from '@nestjs/common';
import { MessagingModule } from '#messaging';
import { QueriesModule } from '#queries';
import { CommandResultsModule } from './command-results/command-results.module.js';
import { CyclesModule } from './cycles/cycles.module.js';
import { DocumentsModule } from './documents/documents.module.js';
import { ExportsModule } from './exports/exports.module.js';
import { HoldsModule } from './holds/holds.module.js';
import { HttpModule } from './http/http.module.js';
import { IdentityModule } from './identity/identity.module.js';
import { ImportsModule } from './imports/imports.module.js';
import { ItemsModule } from './items/items.module.js';
import { NotificationsModule } from './notifications/notifications.module.js';
import { OperationsModule } from './operations/operations.module.js';
import { PropertiesModule } from './properties/properties.module.js';
import { ReferenceDataModule } from './reference-data/reference-data.module.js';
import { TemplatesModule } from './templates/templates.module.js';

/** The HTTP API and the web app. */
@Module({
  imports: [
    MessagingModule,
    QueriesModule,
    HttpModule,
    IdentityModule,
    CyclesModule,
    TemplatesModule,
    ItemsModule,
    HoldsModule,
    PropertiesModule,
    ReferenceDataModule,
    ImportsModule,
    ExportsModule,
    DocumentsModule,
    NotificationsModule,
    CommandResultsModule,
    OperationsModule,
  ],
})
export class GatewayModule {}
