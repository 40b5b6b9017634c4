import { open, stat, type FileHandle } from 'node:fs/promises';

const CHUNK_BYTES = 1 << 20;

/** Bytes that can be read more than once, from any offset. */
export interface Source {
  readonly size: number;
  /**
   * Reads from `start` up to, but excluding, `end`. Buffers are reused: a chunk is valid only until the next is
   * requested.
   */
  read(start: number, end: number): AsyncIterable<Buffer>;
}

export function bufferSource(bytes: Buffer, chunkBytes = CHUNK_BYTES): Source {
  return {
    size: bytes.length,
    // eslint-disable-next-line @typescript-eslint/require-await
    async *read(start, end) {
      for (let at = start; at < end; at += chunkBytes)
        yield bytes.subarray(at, Math.min(end, at + chunkBytes));
    },
  };
}

export async function fileSource(path: string): Promise<Source> {
  const { size } = await stat(path);
  async function* read(start: number, end: number): AsyncGenerator<Buffer> {
    const file = await open(path);
    try {
      yield* readAhead(file, start, end);
    } finally {
      await file.close();
    }
  }
  return { size, read };
}

/** A source over an open file handle. The caller closes the handle. */
export async function handleSource(file: FileHandle): Promise<Source> {
  return { size: (await file.stat()).size, read: (start, end) => readAhead(file, start, end) };
}

/** Reads with double buffering: the disk fills one buffer while the caller processes the other. */
async function* readAhead(file: FileHandle, start: number, end: number): AsyncGenerator<Buffer> {
  if (end <= start) return;
  const size = Math.min(CHUNK_BYTES, end - start);
  let [filling, spare] = [Buffer.allocUnsafe(size), Buffer.allocUnsafe(size)];
  let at = start;
  const fill = (): Promise<{ bytesRead: number }> => {
    const pendingRead = file.read(filling, 0, Math.min(size, end - at), at);
    pendingRead.catch(() => undefined);
    return pendingRead;
  };
  for (let pendingRead = fill(); at < end;) {
    const { bytesRead } = await pendingRead;
    if (bytesRead === 0) return;
    at += bytesRead;
    [filling, spare] = [spare, filling];
    if (at < end) pendingRead = fill();
    yield spare.subarray(0, bytesRead);
  }
}

/** Copies each chunk, for a consumer that keeps chunks, such as a stream. */
export async function* copied(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/**
 * Returns the first `length` bytes (or all, if there are fewer), and an iterable that still yields the content from
 * its start.
 */
export async function peek(
  chunks: AsyncIterable<Buffer>,
  length: number,
): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const taken: Buffer[] = [];
  for (let bytes = 0; bytes < length;) {
    const next = await iterator.next();
    if (next.done) break;
    bytes += next.value.length;
    taken.push(bytes < length ? Buffer.from(next.value) : next.value);
  }
  const all = Buffer.concat(taken);
  const head = all.subarray(0, length);
  async function* replay(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield all.subarray(length);
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: replay() };
}

export async function headOf(source: Source, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of copied(source.read(0, Math.min(length, source.size)))) chunks.push(chunk);
  return Buffer.concat(chunks);
}
