import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasExchangeName, type Input, type Limits } from '#exchange';
import { openInputs } from '../files.js';

export interface FoundFiles {
  readonly inputs: Input[];
  readonly passedOver: string[];
}

/** Collects the files to import. Files in folders and archives are filtered by extension; explicit paths are not. */
export async function findFiles(paths: readonly string[], limits: Limits): Promise<FoundFiles> {
  const found: FoundFiles = { inputs: [], passedOver: [] };
  const visited = new Set<string>();
  const visit = async (path: string, named: boolean): Promise<void> => {
    if ((await stat(path).catch(() => null))?.isDirectory()) {
      // Symbolic links can form a loop.
      const real = await realpath(path);
      if (visited.has(real)) return;
      visited.add(real);
      const names = await readdir(path).catch(() => null);
      if (names) {
        for (const name of names.sort()) if (!name.startsWith('.')) await visit(join(path, name), false);
        return;
      }
    } else if (!named && !hasExchangeName(path) && !/\.zip$/i.test(path)) {
      found.passedOver.push(path);
      return;
    }
    const { inputs, passedOver } = await openInputs(path, limits);
    for (const input of inputs) found.inputs.push(input);
    for (const name of passedOver) found.passedOver.push(name);
  };
  for (const path of paths) await visit(path, true);
  return found;
}
