import { z } from 'zod';
import { pageOf, pageQuery } from '../http/page.schemas.js';
import { EVERYONE, REQUESTERS, type Route } from '../http/route.js';
import { orNull, sha256, text } from '../shared/field.schemas.js';
import { batchFile, batchResponse, importResponse, uploadQuery, uploadResponse } from './import.schemas.js';

export const IMPORT = '/v1/imports/{importId}';
const BATCH = '/v1/batches/{batchId}';
const upload = { method: 'POST', roles: REQUESTERS, query: uploadQuery, body: 'bytes', status: 202 } as const;

export const IMPORT_ROUTES = {
  createImport: { ...upload, path: '/v1/imports', summary: 'Import a file', response: uploadResponse },
  listImports: {
    method: 'GET',
    path: '/v1/imports',
    summary: "The caller's imports (all, for an admin), newest first, with their first findings",
    roles: REQUESTERS,
    query: pageQuery,
    response: pageOf(importResponse),
  },
  getImport: {
    method: 'GET',
    path: IMPORT,
    summary: 'Read an import',
    roles: EVERYONE,
    response: importResponse,
  },
  createBatch: {
    method: 'POST',
    path: '/v1/batches',
    summary: 'Start a batch of files',
    roles: REQUESTERS,
    body: z.strictObject({ name: orNull(text(200)) }),
    status: 201,
    response: batchResponse,
  },
  addToBatch: {
    ...upload,
    path: `${BATCH}/files`,
    summary: 'Add a file, or every exchange file of a zip archive',
    response: z.object({ added: z.int(), passedOver: z.array(z.string()) }),
  },
  offerToBatch: {
    method: 'POST',
    path: `${BATCH}/hashes`,
    summary: 'Add the files that are here already by their hashes, and learn which must be sent',
    roles: REQUESTERS,
    body: z.strictObject({
      files: z.array(z.strictObject({ name: text(1000), sha256 })).max(1000),
    }),
    response: z.object({ missing: z.array(z.string()) }),
  },
  getBatch: {
    method: 'GET',
    path: BATCH,
    summary: "Read a batch's progress",
    roles: REQUESTERS,
    response: batchResponse,
  },
  listBatchFiles: {
    method: 'GET',
    path: `${BATCH}/files`,
    summary: 'How each file fared',
    roles: REQUESTERS,
    query: pageQuery,
    response: pageOf(batchFile),
  },
} as const satisfies Record<string, Route>;
