import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Batch, BatchFile, Import, ImportCounts } from '#contracts';
import type { Input } from '#exchange';
import { copied, ReadError } from '#part21';
import { ApiError, type Api, type Query } from '../client/api.js';
import { whyUnreadable } from '../files.js';
import { Progress } from './progress.js';

export interface FileResult {
  readonly name: string;
  readonly result: 'imported' | 'already_there' | 'failed';
  readonly importId: string | null;
  readonly counts?: ImportCounts;
  readonly warnings?: number;
  readonly error?: { readonly code: string; readonly message: string; readonly line?: number };
}

/** Where a file has got to once it has been offered: in the batch, known to the server before, or refused. */
type Offered = { name: string; importId: string; earlier?: Import } | FileResult;

/** Sends files as one batch. A file whose hash the server knows is not sent again, so a second run does only the rest. */
export async function importAll(
  api: Api,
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
  try {
    const offered = await limit.map(inputs, (input) =>
      offer(api, batch, input, query, progress).finally(() => progress.filesSent++),
    );
    for (let pause = 25; ; pause = Math.min(pause * 2, 250 + inputs.length / 4)) {
      const { state, files } = await api.get<Batch>(`/v1/batches/${batch.id}`);
      progress.filesFinished = inputs.length - files.queued - files.reading;
      if (state === 'done') break;
      await sleep(pause);
    }
    const members = new Map<string, BatchFile>();
    for await (const file of api.all<BatchFile>(`/v1/batches/${batch.id}/files`))
      members.set(`${file.importId} ${file.name}`, file);
    return await limit.map(offered, async (one) =>
      'result' in one ? one : resultOf(api, one, members.get(`${one.importId} ${one.name.slice(-1000)}`)),
    );
  } finally {
    progress.stop();
  }
}

async function offer(
  api: Api,
  batch: Batch,
  input: Input,
  query: Query,
  progress: Progress,
): Promise<Offered> {
  const { name } = input;
  try {
    const hash = createHash('sha256');
    let bytes = 0;
    for await (const chunk of input.content()) {
      hash.update(chunk);
      bytes += chunk.length;
    }
    const importId = hash.digest('hex');
    const earlier = await api.get<Import>(`/v1/imports/${importId}`).catch((error: unknown) => {
      if (!(error instanceof ApiError && error.status === 404)) throw error;
    });
    if (earlier && earlier.state !== 'failed') {
      progress.spared += input.bytes;
      return { name, importId, earlier };
    }
    async function* body(): AsyncGenerator<Buffer> {
      for await (const chunk of copied(input.content())) {
        progress.sent += (chunk.length * input.bytes) / bytes;
        yield chunk;
      }
    }
    await api.upload(`/v1/batches/${batch.id}/files`, { ...query, name: name.slice(-1000) }, body, bytes);
    return { name, importId };
  } catch (error) {
    progress.spared += input.bytes;
    return { name, result: 'failed', importId: null, error: faultOfFile(error) };
  }
}

/** Anything else, such as a lost connection, ends the run. */
function faultOfFile(error: unknown): FileResult['error'] {
  if (error instanceof ReadError) return { code: error.code, message: error.message };
  if (!(error instanceof ApiError)) return { code: 'file_unreadable', message: whyUnreadable(error) };
  if (error.status !== 413) throw error;
  return { code: error.code, message: error.detail };
}

async function resultOf(
  api: Api,
  { name, importId, earlier }: Exclude<Offered, FileResult>,
  member: BatchFile | undefined,
): Promise<FileResult> {
  if (member) {
    const { counts, warnings, error, known } = member;
    return error
      ? { name, result: 'failed', importId, error }
      : { name, result: known ? 'already_there' : 'imported', importId, counts, warnings };
  }
  if (!earlier)
    return {
      name,
      result: 'failed',
      importId: null,
      error: {
        code: 'file_changed',
        message: 'the file changed while it was sent, or is an archive in an archive',
      },
    };
  let found = earlier;
  while (found.state === 'queued' || found.state === 'reading')
    found = await sleep(250).then(() => api.get<Import>(`/v1/imports/${importId}`));
  if (found.state === 'failed') return { name, result: 'failed', importId, error: found.findings[0] };
  return {
    name,
    result: 'already_there',
    importId,
    counts: found.counts,
    warnings: found.findings.filter(({ severity }) => severity === 'warning').length,
  };
}
