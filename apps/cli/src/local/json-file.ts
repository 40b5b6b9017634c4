import { readFileSync, renameSync, writeFileSync } from 'node:fs';

/** Returns undefined if the file is missing or is not valid JSON. */
export function readJsonFile<Content>(path: string): Content | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Content;
  } catch {
    return undefined;
  }
}

/** Writes a file atomically, readable only by its owner. */
export function writeJsonFile(path: string, content: object): void {
  writeFileSync(`${path}.part`, `${JSON.stringify(content, null, 2)}\n`, { mode: 0o600 });
  renameSync(`${path}.part`, path);
}
