export type { StoredCycle } from './approvals/cycle-document.js';
export { CycleQueries, type Audience } from './approvals/cycle-queries.js';
export { CycleStore, type CycleChange } from './approvals/cycle-store.js';
export { turnId, TurnQueries } from './approvals/turn-queries.js';
export { Database, type Due } from './database.js';
export { isUnstorable, untilNoConflict } from './errors.js';
export { BatchStore, type BatchDoc, type BatchMember } from './gateway/batches.js';
export { Blobs } from './gateway/blobs.js';
export { TokenStore, type TokenDoc } from './gateway/tokens.js';
export { UploadQueries, UploadStore, type Upload, type UploadDoc } from './gateway/uploads.js';
export { userOf, UserQueries, UserStore, type DelegationDoc, type UserDoc } from './gateway/users.js';
export {
  ImportQueries,
  ImportStore,
  NO_COUNTS,
  type ImportDoc,
  type ImportProgress,
} from './ingestion/imports.js';
export { NO_HISTORY, seal, type Sealed } from './ledger/entry.js';
export { Ledger, type Committed, type OutboxMark } from './ledger/ledger.js';
export { DeadLetterStore, type StoredDeadLetter } from './messaging/dead-letters.js';
export { Parcels } from './messaging/parcels.js';
export { migrate } from './migrations/runner.js';
export { StorageModule } from './storage.module.js';
export { Mailboxes, type Mailbox } from './notifications/mailboxes.js';
export { NoticeQueries, NoticeStore, type NewNotice, type NoticeDoc } from './notifications/notices.js';
export { pagesOf } from './paging.js';
export { becomePrimary } from './single-member.js';
export { ClassQueries, ClassStore } from './gateway/classes.js';
export { DocumentStore } from './gateway/documents.js';
export { PropertyQueries, type AddedValues } from './properties/property-queries.js';
export { PropertyStore, type AddedValue, type PropertyChange } from './properties/property-store.js';
export { Returns } from './ingestion/returns.js';
export { Audit } from './approvals/audit.js';
export { FileRetention } from './gateway/file-retention.js';
export { maySign, Reach } from './gateway/reach.js';
export { TemplateStore } from './gateway/templates.js';
export { WebhookQueries, WebhookStore, type WebhookDoc } from './gateway/webhooks.js';
export { Chases } from './notifications/chases.js';
export {
  DeliveryQueries,
  DeliveryStore,
  type Attempted,
  type DeliveryDoc,
} from './notifications/deliveries.js';
export { backUp, restore } from './backup.js';
