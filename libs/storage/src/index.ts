export type { StoredCycle } from './approvals/cycle-document.js';
export { CycleQueries, type Audience } from './approvals/cycle-queries.js';
export { CycleRepository, type CycleChange } from './approvals/cycle-store.js';
export { turnId, TurnQueries } from './approvals/turn-queries.js';
export { Database, type DueJob } from './database.js';
export { isUnstorable, retryOnConflict } from './errors.js';
export { BatchRepository, type BatchDoc, type BatchMember } from './gateway/batches.js';
export { FileStorage } from './gateway/blobs.js';
export { TokenRepository, type TokenDoc } from './gateway/tokens.js';
export { UploadQueries, UploadRepository, type Upload, type UploadDoc } from './gateway/uploads.js';
export { userOf, UserQueries, UserRepository, type DelegationDoc, type UserDoc } from './gateway/users.js';
export {
  ImportQueries,
  ImportRepository,
  NO_COUNTS,
  type ImportDoc,
  type ImportProgress,
} from './ingestion/imports.js';
export { NO_HISTORY, chainEntry, type HistoryEntry } from './ledger/entry.js';
export { HistoryRepository, type Committed, type OutboxRecord } from './ledger/ledger.js';
export { DeadLetterRepository, type StoredDeadLetter } from './messaging/dead-letters.js';
export { ClaimCheckRepository } from './messaging/parcels.js';
export { migrate } from './migrations/runner.js';
export { DatabaseModule } from './storage.module.js';
export { MailQueueRepository, type Mailbox } from './notifications/mailboxes.js';
export { NoticeQueries, NoticeRepository, type NewNotice, type NoticeDoc } from './notifications/notices.js';
export { pagesOf } from './paging.js';
export { becomePrimary } from './single-member.js';
export { ReferenceDataQueries, ReferenceDataRepository } from './gateway/classes.js';
export { DocumentRepository } from './gateway/documents.js';
export { PropertyQueries, type AddedValues } from './properties/property-queries.js';
export { PropertyRepository, type AddedValue, type PropertyChange } from './properties/property-store.js';
export { ReturnedCycleRepository } from './ingestion/returns.js';
export { AuditService } from './approvals/audit.js';
export { FileRetentionService } from './gateway/file-retention.js';
export { maySign, PartyResolver } from './gateway/reach.js';
export { TemplateRepository } from './gateway/templates.js';
export { WebhookQueries, WebhookRepository, type WebhookDoc } from './gateway/webhooks.js';
export { ReminderRepository } from './notifications/chases.js';
export {
  DeliveryQueries,
  DeliveryRepository,
  type DeliveryResult,
  type DeliveryDoc,
} from './notifications/deliveries.js';
export { backUp, restore } from './backup.js';
