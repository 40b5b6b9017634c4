import { CONCESSION_ROUTES } from '../concessions/concession.routes.js';
import { CYCLE_ROUTES } from '../cycles/cycle.routes.js';
import { INBOX_ROUTES } from '../cycles/inbox.routes.js';
import { DOCUMENT_ROUTES } from '../documents/document.routes.js';
import { EXPORT_ROUTES } from '../exports/export.routes.js';
import { HOLD_ROUTES } from '../holds/hold.routes.js';
import { AUTH_ROUTES } from '../identity/auth.routes.js';
import { USER_ROUTES } from '../identity/user.routes.js';
import { IMPORT_ROUTES } from '../imports/import.routes.js';
import { RETURNED_FILE_ROUTES } from '../imports/returned-file.routes.js';
import { ITEM_ROUTES } from '../items/item.routes.js';
import { NOTIFICATION_ROUTES } from '../notifications/notification.routes.js';
import { WEBHOOK_ROUTES } from '../notifications/webhook.routes.js';
import { META_ROUTES } from '../operations/meta.routes.js';
import { OPERATIONS_ROUTES } from '../operations/operations.routes.js';
import { PROPERTY_ROUTES } from '../properties/property.routes.js';
import { REFERENCE_DATA_ROUTES } from '../reference-data/reference-data.routes.js';
import { TEMPLATE_ROUTES } from '../templates/template.routes.js';

/** The routes by OpenAPI tag, in the order of the published document. */
export const ROUTE_GROUPS = {
  Cycles: { ...CYCLE_ROUTES, getItemStatus: ITEM_ROUTES.getItemStatus, ...INBOX_ROUTES },
  Holds: HOLD_ROUTES,
  Concessions: { ...CONCESSION_ROUTES, getCoverage: ITEM_ROUTES.getCoverage, ...DOCUMENT_ROUTES },
  Properties: { ...PROPERTY_ROUTES, ...REFERENCE_DATA_ROUTES },
  Imports: IMPORT_ROUTES,
  Exchange: { ...EXPORT_ROUTES, ...RETURNED_FILE_ROUTES },
  Templates: TEMPLATE_ROUTES,
  Notifications: { ...NOTIFICATION_ROUTES, ...WEBHOOK_ROUTES },
  Oversight: OPERATIONS_ROUTES,
  Users: USER_ROUTES,
  'Sign-in': AUTH_ROUTES,
  Service: META_ROUTES,
};

/** Every route by name. It is built from the groups, so that no route is served without being documented. */
export const ROUTES = {
  ...ROUTE_GROUPS.Cycles,
  ...ROUTE_GROUPS.Holds,
  ...ROUTE_GROUPS.Concessions,
  ...ROUTE_GROUPS.Properties,
  ...ROUTE_GROUPS.Imports,
  ...ROUTE_GROUPS.Exchange,
  ...ROUTE_GROUPS.Templates,
  ...ROUTE_GROUPS.Notifications,
  ...ROUTE_GROUPS.Oversight,
  ...ROUTE_GROUPS.Users,
  ...ROUTE_GROUPS['Sign-in'],
  ...ROUTE_GROUPS.Service,
};

export type RouteName = keyof typeof ROUTES;
