import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Batch, BatchFile, ImportCounts } from '#contracts';
import type { Input } from '#exchange';
import { copied, ReadError } from '#part21';
import { ApiError, type ApiClient, type Query } from '../client/api.js';
import { describeFileError } from '../files.js';
import { Progress } from './progress.js';

export interface FileResult {
  readonly name: string;
  readonly result: 'imported' | 'already_there' | 'failed';
  readonly importId: string | null;
  readonly counts?: ImportCounts;
  readonly warnings?: number;
  readonly error?: { readonly code: string; readonly message: string; readonly line?: number };
}

const HASHES_PER_REQUEST = 250;
const NOT_RESTRICTED = {
  code: 'not_restricted',
  message: 'it was imported before with no restriction, and its cycles stay open to every user',
};

interface HashedFile {
  readonly input: Input;
  /** The name sent to the server: well-formed, and cut to the API's limit. */
  readonly name: string;
  readonly sha256: string;
  /** The size in bytes; for a file in an archive, the unpacked size. */
  readonly bytes: number;
}

/** Sends files as one batch. A file whose hash the server knows is not sent again, so a second run does only the rest. */
export async function importAll(
  api: ApiClient,
  inputs: readonly Input[],
  query: Query,
  parallel: number,
): Promise<FileResult[]> {
  const batch = await api.send<Batch>('POST', '/v1/batches');
  const progress = new Progress(
    inputs.length,
    inputs.reduce((sum, { bytes }) => sum + bytes, 0),
  );
  const limit = pLimit(parallel);
  const failures = new Map<Input, FileResult['error']>();
  const attempt = <Result>(input: Input, work: () => Promise<Result>): Promise<Result | undefined> =>
    limit(work).catch((error: unknown) => void failures.set(input, toFileError(error)));
  const keys = new Map<Input, string>();
  try {
    for (let from = 0; from < inputs.length; from += HASHES_PER_REQUEST) {
      const group = inputs.slice(from, from + HASHES_PER_REQUEST);
      const files = (await Promise.all(group.map((input) => attempt(input, () => hashFile(input))))).filter(
        (file) => file !== undefined,
      );
      const offer = { files: files.map(({ name, sha256 }) => ({ name, sha256 })) };
      const { missing } = await api.send<{ missing: string[] }>(
        'POST',
        `/v1/batches/${batch.id}/hashes`,
        offer,
      );
      await Promise.all(
        files.map(async (file) => {
          keys.set(file.input, `${file.sha256} ${file.name}`);
          if (missing.includes(file.sha256))
            await attempt(file.input, () => uploadFile(api, batch, file, query, progress));
          else progress.bytesSkipped += file.input.bytes;
          progress.filesSent++;
        }),
      );
      progress.filesSent += group.length - files.length;
    }
    for (let pause = 25; ; pause = Math.min(pause * 2, 250 + inputs.length / 4)) {
      const { state, files } = await api.get<Batch>(`/v1/batches/${batch.id}`);
      progress.filesFinished = inputs.length - files.queued - files.reading;
      if (state === 'done') break;
      await sleep(pause);
    }
    const members = new Map<string, BatchFile>();
    for await (const file of api.iterate<BatchFile>(`/v1/batches/${batch.id}/files`))
      members.set(`${file.importId} ${file.name}`, file);
    return inputs.map((input) =>
      resultOf(
        input.name,
        members.get(keys.get(input) ?? ''),
        failures.get(input),
        query.restricted === true,
      ),
    );
  } finally {
    progress.stop();
  }
}

async function hashFile(input: Input): Promise<HashedFile> {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of input.content()) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { input, name: input.name.slice(-1000).toWellFormed(), sha256: hash.digest('hex'), bytes };
}

async function uploadFile(
  api: ApiClient,
  batch: Batch,
  { input, name, bytes }: HashedFile,
  query: Query,
  progress: Progress,
): Promise<void> {
  async function* body(): AsyncGenerator<Buffer> {
    for await (const chunk of copied(input.content())) {
      progress.bytesSent += (chunk.length * input.bytes) / bytes;
      yield chunk;
    }
  }
  await api.upload(`/v1/batches/${batch.id}/files`, { ...query, name }, body, bytes);
}

/** Converts an error that concerns only one file. Any other error, such as a lost connection, ends the run. */
function toFileError(error: unknown): FileResult['error'] {
  if (error instanceof ReadError) return { code: error.code, message: error.message };
  if (!(error instanceof ApiError)) return { code: 'file_unreadable', message: describeFileError(error) };
  if (error.status !== 413) throw error;
  return { code: error.code, message: error.detail };
}

function resultOf(
  name: string,
  member: BatchFile | undefined,
  failure: FileResult['error'],
  restricting: boolean,
): FileResult {
  if (!member) {
    const error = failure ?? {
      code: 'file_changed',
      message: 'the file changed while it was sent, or is an archive in an archive',
    };
    return { name, result: 'failed', importId: null, error };
  }
  const { importId, counts, warnings, known, restricted } = member;
  const error = member.error ?? (restricting && restricted === false ? NOT_RESTRICTED : null);
  return error
    ? { name, result: 'failed', importId, error }
    : { name, result: known ? 'already_there' : 'imported', importId, counts, warnings };
}
