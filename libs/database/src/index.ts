export { backUp, restore } from './backup/backup.js';
export {
  defineCollection,
  defineModel,
  FORMAT,
  Mixed,
  type ReadOnlyCollection,
  type ReadOnlyModel,
  type StoredDocument,
} from './collection-definition.js';
export { Database, type DueJob, type TransactionSession } from './database.js';
export { DatabaseModule } from './database.module.js';
export { documentBytes } from './document-size.js';
export {
  duplicatesIn,
  isUnstorable,
  retryOnConflict,
  unlessDuplicate,
  VersionConflictError,
} from './errors.js';
export { FileStorage } from './files/file-storage.js';
export { defineHistory, type HistoryDefinition } from './history/history-definition.js';
export {
  chainEntry,
  chainHash,
  NO_HISTORY,
  type EntryBody,
  type HistoryEntry,
  type HistoryHead,
} from './history/history-entry.js';
export { HistoryQueries, type Period } from './history/history.queries.js';
export { HistoryRepository, type Committed } from './history/history.repository.js';
export {
  cursorFilter,
  cursorKey,
  pageFrom,
  pagesOf,
  rankOf,
  ranksWithin,
  sizeLimitedPageFrom,
} from './paging.js';
export { becomePrimary } from './replica-set.js';
export { RetentionPolicy } from './retention-policy.js';
export { saveVersioned, versionedWrite } from './history/versioned-writes.js';
