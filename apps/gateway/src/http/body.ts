import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { messageOf } from '#runtime';
import { ProblemError } from './problem-error.js';

/**
 * Streams a request's body, up to a size limit. A `Content-Length` over the limit is refused before any byte is
 * read.
 */
export async function* bodyOf(
  request: IncomingMessage,
  maxBytes: number,
  variable: string,
): AsyncGenerator<Buffer> {
  const tooLarge = (): ProblemError =>
    new ProblemError(
      413,
      'limit_exceeded',
      `the body is too large: the limit is ${maxBytes.toLocaleString('en-US')} bytes (${variable})`,
    );
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  let bytes = 0;
  // Destroying the request would close the connection before the refusal could be sent.
  const chunks: AsyncIterable<Buffer> = request.iterator({ destroyOnReturn: false });
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw tooLarge();
    yield chunk;
  }
}

/** Reads and parses a JSON body. An empty body counts as `{}`. */
export async function readJson(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyOf(request, maxBytes, 'LIMIT_BODY_BYTES')) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (!isUtf8(bytes)) throw new ProblemError(400, 'invalid_json', 'the body is not UTF-8');
  try {
    return JSON.parse(bytes.toString().trim() || '{}');
  } catch (error) {
    throw new ProblemError(400, 'invalid_json', `the body is not JSON: ${messageOf(error)}`);
  }
}
