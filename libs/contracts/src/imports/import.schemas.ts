import { z } from 'zod';
import { finding } from '../shared/domain.schemas.js';
import { text } from '../shared/field.schemas.js';

const IMPORT_STATES = ['queued', 'reading', 'done', 'failed'] as const;

const counts = z.object({
  cycles: z.int(),
  approvals: z.int(),
  properties: z.int(),
  returned: z.int().describe('Cycles of ours that came back. They are not among `cycles`'),
});

export const uploadQuery = z.object({
  name: text(1000).min(1).default('upload'),
  encoding: text(40).optional().describe('For text that is neither UTF-8 nor Windows-1252'),
  restricted: z.stringbool().default(false).describe('Restricts the cycles to their participants'),
});

export const importResponse = z
  .object({
    id: z.string().describe('The SHA-256 of the bytes'),
    name: z.string(),
    bytes: z.int(),
    requester: z.string(),
    createdAt: z.string(),
    restricted: z
      .boolean()
      .describe('As the bytes were first imported. Sending them again does not change it'),
    state: z.enum(IMPORT_STATES),
    counts,
    findings: z.array(finding),
  })
  .meta({ id: 'Import' });

/**
 * The response to an upload. `known` is true if the same bytes were imported before, so nothing was added.
 */
export const uploadResponse = importResponse.extend({ known: z.boolean() });

export const batchResponse = z
  .object({
    id: z.string(),
    name: z.string().nullable(),
    requester: z.string(),
    createdAt: z.string(),
    state: z.enum(['working', 'done']).describe('`done` once every file added so far is done or has failed'),
    files: z.object({ total: z.int(), queued: z.int(), reading: z.int(), done: z.int(), failed: z.int() }),
    counts,
  })
  .meta({ id: 'Batch' });

export const batchFile = z
  .object({
    name: z.string(),
    importId: z.string().nullable().describe('Null if the file could not even be stored'),
    known: z.boolean(),
    restricted: z
      .boolean()
      .optional()
      .describe('That of its import, which for a known file may not be what was asked'),
    state: z.enum(IMPORT_STATES),
    counts,
    warnings: z.int(),
    error: finding.nullable(),
  })
  .meta({ id: 'BatchFile' });

export type ImportCounts = z.infer<typeof counts>;
export type Import = z.infer<typeof importResponse>;
export type UploadQuery = z.infer<typeof uploadQuery>;
export type Batch = z.infer<typeof batchResponse>;
export type BatchFile = z.infer<typeof batchFile>;

export const NO_COUNTS: ImportCounts = { cycles: 0, approvals: 0, properties: 0, returned: 0 };
