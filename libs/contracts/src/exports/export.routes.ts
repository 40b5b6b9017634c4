import { z } from 'zod';
import { CYCLE } from '../cycles/cycle.routes.js';
import { EVERYONE, type Route } from '../http/route.js';
import { IMPORT } from '../imports/import.routes.js';
import { text } from '../shared/field.schemas.js';

const exportQuery = z.object({
  format: z.enum(['pdm', 'plcs', 'xml', 'csv']).describe('`csv` is the table of signatures'),
  form: z
    .enum(['single', 'hierarchy'])
    .default('single')
    .describe('For `pdm`: one approval with many sign-offs, or a part for each'),
});

const download = {
  method: 'GET',
  roles: EVERYONE,
  query: exportQuery,
  response: 'application/octet-stream',
} as const;
const LOSS_HEADERS_HINT =
  'The headers Countersign-Only-In-Notes and Countersign-Left-Out name what the format cannot hold';

export type ExportQuery = z.infer<typeof exportQuery>;

export const EXPORT_ROUTES = {
  exportCycle: { ...download, path: `${CYCLE}/export`, summary: `Export a cycle. ${LOSS_HEADERS_HINT}` },
  exportItem: {
    ...download,
    path: '/v1/items/export',
    summary: "Export an item's cycles and properties",
    query: exportQuery.extend({ id: text(1000), version: text(1000).optional() }),
  },
  exportImport: {
    ...download,
    path: `${IMPORT}/export`,
    summary: 'Export all that an import brought, as it stands now',
  },
} as const satisfies Record<string, Route>;
