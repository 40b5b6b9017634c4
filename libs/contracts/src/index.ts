export type { HistoryEntryView, InboxEntry } from './cycles/cycle-response.schemas.js';
export * from './cycles/cycle.events.js';
export * from './cycles/cycle.messages.js';
export type { CycleFilter } from './cycles/cycle.routes.js';
export { EMBEDDED_METADATA_SCHEMAS } from './exports/embedded-metadata.schemas.js';
export type { ExportQuery } from './exports/export.routes.js';
export { openApiDocument } from './http/openapi.js';
export type { Page, PageQuery } from './http/page.schemas.js';
export type { ProblemDetails } from './http/problem.schemas.js';
export type { BodyOf, ParamsOf, QueryOf, Route } from './http/route.js';
export { ROUTES, type RouteName } from './http/routes.js';
export type { Session } from './identity/auth.routes.js';
export { ROLES, type OidcAccount, type Role, type Token, type User } from './identity/user.schemas.js';
export * from './imports/import.events.js';
export * from './imports/import.messages.js';
export {
  NO_COUNTS,
  type Batch,
  type BatchFile,
  type Import,
  type ImportCounts,
  type UploadQuery,
} from './imports/import.schemas.js';
export { asyncApiDocument } from './kafka/asyncapi.js';
export * from './kafka/countersign-event.js';
export type { DataOf, MessageType } from './kafka/message-type.js';
export * from './kafka/topics.js';
export {
  DEFAULT_PREFERENCES,
  type Delegation,
  type Notice,
  type NoticeKind,
  type Preferences,
} from './notifications/notification.schemas.js';
export * from './notifications/webhook.messages.js';
export { matchesFilter, type Delivery, type Webhook } from './notifications/webhook.schemas.js';
export * from './operations/dead-letter.messages.js';
export type { AuditPage, Overview, WaitingParty } from './operations/operations.schemas.js';
export * from './properties/property.events.js';
export * from './properties/property.messages.js';
export type { ValuesQuery } from './properties/property.routes.js';
export type { Library } from './reference-data/reference-data.schemas.js';
export { boundedParse } from './shared/bounded-parse.js';
export { describeIssues } from './shared/issues.js';
export { exceededCount, listEntriesIn } from './shared/list-counts.js';
export { time as timeSchema } from './shared/field.schemas.js';
export { templateCycle, type Template } from './templates/template.schemas.js';
export { hasRole } from './identity/roles.js';
export type { HoldView } from './holds/hold.schemas.js';
export { HOLD_COMMAND } from './holds/hold.messages.js';
