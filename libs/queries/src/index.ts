export { CycleQueries, type Audience } from './cycles/cycle.queries.js';
export { cycleDoc, type CycleDoc, type StoredCycle } from './cycles/cycles.collection.js';
export { TurnQueries } from './cycles/turn.queries.js';
export { turnDoc, turnId, type TurnDoc } from './cycles/turns.collection.js';
export { HistoriesQueries } from './histories.queries.js';
export { ImportQueries } from './imports/import.queries.js';
export type { ImportDoc, ImportProgress } from './imports/imports.collection.js';
export { ReturnedCycleQueries } from './imports/returned-cycle.queries.js';
export type { ReturnDoc } from './imports/returns.collection.js';
export { UploadQueries } from './imports/upload.queries.js';
export type { Upload, UploadDoc } from './imports/uploads.collection.js';
export { NoticeQueries } from './notices/notice.queries.js';
export type { NewNotice, NoticeDoc } from './notices/notices.collection.js';
export type {
  AddedValues,
  PropertyDoc,
  StoredProperty,
  ValueDoc,
} from './properties/properties.collection.js';
export { PropertyQueries } from './properties/property.queries.js';
export { QueriesModule } from './queries.module.js';
export type { ClassDoc, LibraryDoc } from './reference-data/reference-data.collection.js';
export { ReferenceDataQueries } from './reference-data/reference-data.queries.js';
export { ShippingService } from './shipping/shipping.service.js';
export { maySign, PartyResolver } from './users/party-resolver.js';
export { UserQueries } from './users/user.queries.js';
export { userOf, type DelegationDoc, type UserDoc } from './users/users.collection.js';
export type { DeliveryDoc, NewDelivery, ReceiverDoc } from './webhooks/deliveries.collection.js';
export { DeliveryQueries } from './webhooks/delivery.queries.js';
export { signingSecrets } from './webhooks/signing-secrets.js';
export { WebhookQueries } from './webhooks/webhook.queries.js';
export type { WebhookDoc } from './webhooks/webhooks.collection.js';
export { HoldQueries } from './holds/hold.queries.js';
export { holdDoc, type HoldDoc, type StoredHold } from './holds/holds.collection.js';
