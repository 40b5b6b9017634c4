import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CliError } from '../cli-error.js';

/**
 * The value of `WEBHOOKS_ENCRYPTION_KEYS` for `up`: the keys in `given`, then those in the data folder's
 * `webhooks.key`. If there are none, it creates that file with a new key.
 */
export function webhookKeys(dataFolder: string, given = ''): string {
  const path = join(dataFolder, 'webhooks.key');
  if (!existsSync(path)) {
    if (given.trim()) return given;
    writeFileSync(`${path}.part`, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
    renameSync(`${path}.part`, path);
  }
  const kept = readFileSync(path, 'utf8').trim();
  if (!kept)
    throw new CliError(`${path} is empty: put its key back, or remove it and rotate each webhook's secret.`);
  return given.trim() ? `${given},${kept}` : kept;
}
