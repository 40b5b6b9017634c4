import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { messageOf } from '#runtime';
import { Problem } from './problem.js';

/** A request's bytes. One that announces too many is refused before any are read. */
export async function* bodyOf(
  request: IncomingMessage,
  mostBytes: number,
  variable: string,
): AsyncGenerator<Buffer> {
  const tooLarge = (): Problem =>
    new Problem(
      413,
      'limit_exceeded',
      `the body is too large: the limit is ${mostBytes.toLocaleString('en-US')} bytes (${variable})`,
    );
  if (Number(request.headers['content-length']) > mostBytes) throw tooLarge();
  let bytes = 0;
  // Destroying the request would close the connection before the refusal could be sent.
  const chunks: AsyncIterable<Buffer> = request.iterator({ destroyOnReturn: false });
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > mostBytes) throw tooLarge();
    yield chunk;
  }
}

/** No body counts as `{}`. */
export async function readJson(request: IncomingMessage, mostBytes: number): Promise<unknown> {
  const chunks: Buffer[] = [];
  for await (const chunk of bodyOf(request, mostBytes, 'LIMIT_BODY_BYTES')) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  if (!isUtf8(bytes)) throw new Problem(400, 'invalid_json', 'the body is not UTF-8');
  try {
    return JSON.parse(bytes.toString().trim() || '{}');
  } catch (error) {
    throw new Problem(400, 'invalid_json', `the body is not JSON: ${messageOf(error)}`);
  }
}
