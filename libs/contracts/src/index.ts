export type { CycleFilter } from './cycles/cycle.routes.js';
export { openApiDocument } from './http/openapi.js';
export type { BodyOf, Page, PageQuery, ParamsOf, ProblemDetails, QueryOf, Route } from './http/route.js';
export { ROUTES, type RouteName } from './http/routes.js';
export * from './cycles/cycle.messages.js';
export * from './kafka/topics.js';
export { codeOfIssues, describeIssues } from './shared/field.schemas.js';
export type { HistoryEntryView, InboxEntry } from './cycles/cycle-response.schemas.js';
export {
  NO_COUNTS,
  type Batch,
  type BatchFile,
  type Import,
  type ImportCounts,
  type UploadQuery,
} from './imports/import.schemas.js';
export { ROLES, type Role, type Token, type User } from './identity/user.schemas.js';
export {
  DEFAULT_PREFERENCES,
  type Delegation,
  type Notice,
  type NoticeKind,
  type Preferences,
} from './notifications/notification.schemas.js';
export { matchesFilter, type Delivery, type Webhook } from './notifications/webhook.schemas.js';
export type { AuditPage, Overview, WaitingParty } from './operations/operations.schemas.js';
export { templateCycle, type Template } from './templates/template.schemas.js';
export type { Session } from './identity/auth.routes.js';
export { asyncApiDocument } from './kafka/asyncapi.js';
export * from './cycles/cycle.events.js';
export type { ValuesQuery } from './properties/property.routes.js';
export type { Library } from './properties/property.schemas.js';
export { NOTE_SHAPES } from './exports/embedded-metadata.schemas.js';
export type { ExportQuery } from './exports/export.routes.js';
