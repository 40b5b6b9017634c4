export type { CycleFilter } from './http/cycle-routes.js';
export { openApiDocument } from './http/openapi.js';
export type { BodyOf, Page, PageQuery, ParamsOf, ProblemDetails, QueryOf, Route } from './http/route.js';
export { ROUTES, type RouteName } from './http/routes.js';
export * from './kafka/messages.js';
export * from './kafka/topics.js';
export { codeOfIssues, describeIssues } from './shapes/basics.js';
export type { HistoryEntryView, InboxEntry } from './shapes/cycle-responses.js';
export {
  NO_COUNTS,
  type Batch,
  type BatchFile,
  type Import,
  type ImportCounts,
  type UploadQuery,
} from './shapes/imports.js';
export { ROLES, type Role, type Token, type User } from './shapes/users.js';
export {
  DEFAULT_PREFERENCES,
  type Delegation,
  type Notice,
  type NoticeKind,
  type Preferences,
} from './shapes/notices.js';
export { matchesFilter, type Delivery, type Webhook } from './shapes/webhooks.js';
export type { AuditPage, Overview, WaitingParty } from './shapes/oversight.js';
export { templateCycle, type Template } from './shapes/templates.js';
export type { Session } from './http/auth-routes.js';
export { asyncApiDocument } from './kafka/asyncapi.js';
export * from './kafka/events.js';
export type { ValuesQuery } from './http/property-routes.js';
export type { Library } from './shapes/properties.js';
export { NOTE_SHAPES } from './shapes/notes.js';
export type { ExportQuery } from './http/exchange-routes.js';
