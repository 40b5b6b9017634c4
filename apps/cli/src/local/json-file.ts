import { readFileSync, renameSync, writeFileSync } from 'node:fs';

/** Undefined if the file is missing or garbled. */
export function readJsonFile<Content>(path: string): Content | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Content;
  } catch {
    return undefined;
  }
}

/** For its owner's eyes only, and never seen half written. */
export function writeJsonFile(path: string, content: object): void {
  writeFileSync(`${path}.part`, `${JSON.stringify(content, null, 2)}\n`, { mode: 0o600 });
  renameSync(`${path}.part`, path);
}
