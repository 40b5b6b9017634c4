import { z } from 'zod';
import { EVERYONE, type Route } from '../http/route.js';
import { text } from '../shared/field.schemas.js';

export const DOCUMENT_ROUTES = {
  uploadDocument: {
    method: 'POST',
    path: '/v1/documents',
    summary: 'Store a document, to cite by its hash',
    roles: ['requester', 'approver'],
    query: z.object({ name: text(200).min(1).default('document') }),
    body: 'bytes',
    status: 201,
    response: z.object({ id: z.string(), name: z.string(), sha256: z.string() }),
  },
  getDocument: {
    method: 'GET',
    path: '/v1/documents/{sha256}',
    summary: 'Download a document',
    roles: EVERYONE,
    response: 'application/octet-stream',
  },
} as const satisfies Record<string, Route>;
