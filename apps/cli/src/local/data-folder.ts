import { existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorCode, CliError } from '../cli-error.js';
import { readJsonFile, writeJsonFile } from './json-file.js';
import { isRunning, processRefOf, type ProcessRef } from './processes.js';

export const DEFAULT_FOLDER = '.countersign';

/** `local.json`: the addresses and tokens of a local instance. The file exists only while the instance is ready. */
export interface LocalInstance {
  readonly url: string;
  readonly adminToken: string;
  readonly kafkaBrokers: readonly string[];
  readonly mongoUrl: string;
  readonly redisUrl: string;
  readonly exampleTokens?: Readonly<Record<string, string>>;
}

/** `secrets.json`: the tokens that are kept from one start to the next. */
export interface Secrets extends Pick<LocalInstance, 'adminToken' | 'exampleTokens'> {
  /** True while example data has been requested for a new folder and is not yet fully seeded. */
  readonly exampleWanted?: boolean;
}

/** The data folder of `countersign up`. A lock file keeps a second instance out. */
export class DataFolder {
  private constructor(readonly path: string) {}

  static claim(given: string): DataFolder {
    try {
      mkdirSync(given, { recursive: true, mode: 0o700 });
      const folder = new DataFolder(realpathSync(given));
      folder.lock();
      return folder;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      throw new CliError(
        `The data folder ${given} cannot be written (${errorCode(error)}): choose another with --data.`,
      );
    }
  }

  get secrets(): Secrets | undefined {
    return readJsonFile(join(this.path, 'secrets.json'));
  }

  saveSecrets(secrets: Secrets): void {
    writeJsonFile(join(this.path, 'secrets.json'), secrets);
  }

  saveInstance(instance: LocalInstance): void {
    writeJsonFile(join(this.path, 'local.json'), instance);
  }

  release(): void {
    for (const name of ['local.json', 'up.lock']) rmSync(join(this.path, name), { force: true });
  }

  private lock(): void {
    const path = join(this.path, 'up.lock');
    const holder = readJsonFile<ProcessRef & { folder: string }>(path);
    if (holder?.folder === this.path && isRunning(holder)) {
      throw new CliError(
        `Countersign is already running on ${this.path} (process ${holder.pid}): stop it, or choose another folder with --data.`,
      );
    }
    this.release();
    writeFileSync(path, JSON.stringify({ ...processRefOf(process.pid), folder: this.path }), { flag: 'wx' });
  }
}

/** The instance in the folder given, or in the nearest `.countersign` from here upwards. */
export function findLocalInstance(given: string | undefined): LocalInstance | undefined {
  if (given) return readJsonFile(join(given, 'local.json'));
  for (let folder = resolve(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, DEFAULT_FOLDER))) return findLocalInstance(join(folder, DEFAULT_FOLDER));
    if (folder === dirname(folder)) return undefined;
  }
}
