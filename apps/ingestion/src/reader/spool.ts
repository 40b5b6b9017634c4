import type { FileHandle } from 'node:fs/promises';
import { StringDecoder } from 'node:string_decoder';

const CHUNK_BYTES = 1 << 19;

/** Yields a spool file's lines from the start, one array per read. */
export async function* linesOf(spool: FileHandle): AsyncGenerator<string[]> {
  const { size } = await spool.stat();
  const chunk = Buffer.allocUnsafe(Math.min(size, CHUNK_BYTES));
  const decoder = new StringDecoder();
  let rest = '';
  for (let at = 0; at < size;) {
    const { bytesRead } = await spool.read(chunk, 0, chunk.length, at);
    at += bytesRead;
    const lines = (rest + decoder.write(chunk.subarray(0, bytesRead))).split('\n');
    rest = lines.pop() ?? '';
    yield lines;
  }
}
