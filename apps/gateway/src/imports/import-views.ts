import { NO_COUNTS, type BatchFile, type Import } from '#contracts';
import { timeAt } from '#domain';
import type { ImportDoc, UploadDoc } from '#queries';
import type { Caller } from '../identity/caller.js';
import type { BatchMember } from './batch.repository.js';

export function isOpenTo(caller: Caller, upload: UploadDoc): boolean {
  return !upload.restricted || caller.isAdmin || upload.requester === caller.id;
}

/** The progress of one attempt at an import. Progress stored for an earlier attempt is ignored. */
function progressOf(
  attempt: number,
  doc: ImportDoc | undefined,
): Pick<Import, 'state' | 'counts' | 'findings'> & { warnings: number } {
  if (!doc || doc.attempt < attempt) return { state: 'queued', counts: NO_COUNTS, findings: [], warnings: 0 };
  return {
    state: doc.state === 'applying' ? 'reading' : doc.state,
    counts: doc.counts,
    findings: [...doc.findings],
    warnings: doc.warnings,
  };
}

export function importView(
  { _id, name, bytes, requester, createdAt, restricted, attempt }: UploadDoc,
  doc: ImportDoc | undefined,
): Import {
  const { state, counts, findings } = progressOf(attempt, doc);
  return {
    id: _id,
    name,
    bytes,
    requester,
    createdAt: timeAt(createdAt.getTime()),
    restricted,
    state,
    counts,
    findings,
  };
}

export function batchFileView(
  { name, importId, attempt, known, restricted, error }: BatchMember,
  doc: ImportDoc | undefined,
): BatchFile {
  if (error) return { name, importId, known, state: 'failed', counts: NO_COUNTS, warnings: 0, error };
  const { state, counts, findings, warnings } = progressOf(attempt, doc);
  return {
    name,
    importId,
    known,
    restricted,
    state,
    counts,
    warnings,
    error: state === 'failed' ? (findings[0] ?? null) : null,
  };
}
