// Loaded with --import. It adds the address of each module that the process loads to the file MODULE_LIST.
import { appendFileSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const list = (address) => appendFileSync(process.env.MODULE_LIST, `${address}\n`);

export function load(url, context, next) {
  list(url);
  return next(url, context);
}

if (isMainThread) {
  register(import.meta.url);
  // The hook does not see what `require` loads.
  process.on('exit', () => Object.keys(createRequire(import.meta.url).cache).forEach(list));
}
