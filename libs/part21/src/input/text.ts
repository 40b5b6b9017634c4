import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { limitError, type ReadLimits } from '../limits.js';
import { ReadError } from '../read-error.js';
import { detectEncoding, isKnownEncoding, toUtf8 } from './encodings.js';
import { copied, peek } from './source.js';
import { checkUnpackRatio } from './unpack-ratio.js';

const HEAD_BYTES = 4096;

/** Opens a file's content from its start. It can be called any number of times. */
export type Content = () => AsyncIterable<Buffer>;

export interface Text {
  /** The first 4 KiB, for detecting the format. They are also the first chunk. */
  readonly head: Buffer;
  /** The content in an ASCII-compatible encoding, with no byte-order mark. */
  readonly chunks: AsyncIterable<Buffer>;
  /** The encoding of non-ASCII characters, if the file or the caller gave one. */
  readonly encoding: string | undefined;
}

/**
 * Opens content as text: decompresses gzip, and converts UTF-16 and UTF-32 to UTF-8. A byte-order mark takes priority
 * over `encoding`.
 */
export async function openText(
  content: Content,
  encoding: string | undefined,
  limits: ReadLimits,
): Promise<Text> {
  if (encoding !== undefined && !isKnownEncoding(encoding)) {
    throw new ReadError(
      'unknown_encoding',
      `'${encoding}' is not a known encoding; try windows-1251, shift_jis or gb18030`,
    );
  }
  let { head, chunks } = await peek(content(), HEAD_BYTES);
  if (isGzip(head)) ({ head, chunks } = await peek(gunzip(chunks, limits), HEAD_BYTES));
  const shown = detectEncoding(head);
  if (shown === undefined) return { head, chunks, encoding };
  const narrow = shown === 'utf-8' ? withoutFirst(3, chunks) : toUtf8(chunks, shown);
  return { ...(await peek(narrow, HEAD_BYTES)), encoding: 'utf-8' };
}

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

async function* withoutFirst(bytes: number, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    yield chunk.subarray(bytes);
    bytes = 0;
  }
}

async function* gunzip(chunks: AsyncIterable<Buffer>, limits: ReadLimits): AsyncGenerator<Buffer> {
  const packed = Readable.from(copied(chunks), { objectMode: false });
  const inflater = createGunzip({ chunkSize: 1 << 18 });
  const stream: AsyncIterable<Buffer> = pipeline(packed, inflater, () => undefined);
  let bytes = 0;
  try {
    for await (const chunk of stream) {
      bytes += chunk.length;
      if (bytes > limits.unpackedBytes)
        throw limitError(limits, 'unpackedBytes', 'the file unpacks to too much');
      checkUnpackRatio(inflater.bytesWritten, bytes, limits);
      yield chunk;
    }
  } catch (error) {
    const { code, message } = Object(error) as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    throw new ReadError('archive_damaged', `the gzip file is damaged or cut short: ${message}`);
  }
}
