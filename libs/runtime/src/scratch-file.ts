import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Opens an unlinked temporary file, which disappears once it is closed or the process dies. */
export async function openScratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `countersign-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}
