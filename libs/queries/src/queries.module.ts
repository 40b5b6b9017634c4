import { Global, Module } from '@nestjs/common';
import { MongooseModule } from '@nestjs/mongoose';
import { DatabaseModule } from '#database';
import { CycleQueries } from './cycles/cycle.queries.js';
import { TurnQueries } from './cycles/turn.queries.js';
import { HistoriesQueries } from './histories.queries.js';
import { HoldQueries } from './holds/hold.queries.js';
import { ImportQueries } from './imports/import.queries.js';
import { IMPORTS } from './imports/imports.collection.js';
import { ReturnedCycleQueries } from './imports/returned-cycle.queries.js';
import { UploadQueries } from './imports/upload.queries.js';
import { UPLOADS } from './imports/uploads.collection.js';
import { NoticeQueries } from './notices/notice.queries.js';
import { PropertyQueries } from './properties/property.queries.js';
import { CLASSES, LIBRARIES } from './reference-data/reference-data.collection.js';
import { ReferenceDataQueries } from './reference-data/reference-data.queries.js';
import { ShippingService } from './shipping/shipping.service.js';
import { PartyResolver } from './users/party-resolver.js';
import { UserQueries } from './users/user.queries.js';
import { USERS } from './users/users.collection.js';
import { DeliveryQueries } from './webhooks/delivery.queries.js';
import { WebhookQueries } from './webhooks/webhook.queries.js';
import { WEBHOOKS } from './webhooks/webhooks.collection.js';

const QUERIES = [
  CycleQueries,
  DeliveryQueries,
  HistoriesQueries,
  HoldQueries,
  ImportQueries,
  NoticeQueries,
  PartyResolver,
  PropertyQueries,
  ReferenceDataQueries,
  ReturnedCycleQueries,
  ShippingService,
  TurnQueries,
  UploadQueries,
  UserQueries,
  WebhookQueries,
];

/** Read-only access to the collections that more than one service reads. */
@Global()
@Module({
  imports: [
    DatabaseModule,
    MongooseModule.forFeature([CLASSES, IMPORTS, LIBRARIES, UPLOADS, USERS, WEBHOOKS]),
  ],
  providers: QUERIES,
  exports: QUERIES,
})
export class QueriesModule {}
