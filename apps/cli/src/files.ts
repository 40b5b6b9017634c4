import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { inputsIn, unreadable, type Limits, type Unpacked } from '#exchange';
import {
  bufferSource,
  decodeText,
  detectEncoding,
  fileSource,
  isKnownEncoding,
  ReadError,
  type Source,
} from '#part21';
import { InvalidLimitError, parseLimits } from '#runtime/limits';
import { errorCode, EXIT, CliError } from './cli-error.js';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'you may not read it',
  EISDIR: 'it is a folder',
};

export function configuredLimits(): Limits {
  try {
    return parseLimits(process.env);
  } catch (error) {
    throw error instanceof InvalidLimitError ? new CliError(error.message, EXIT.usage) : error;
  }
}

export function checkEncoding(encoding: string | undefined): void {
  if (encoding === undefined || isKnownEncoding(encoding)) return;
  throw new CliError(
    `'${encoding}' is not a known encoding: try windows-1251, shift_jis, big5 or gb18030`,
    EXIT.usage,
  );
}

/** Opens a file, or standard input for `-`. A pipe cannot be read twice, so its content is held in memory. */
async function openSource(path: string): Promise<Source> {
  if (path === '-') return bufferSource(await buffer(process.stdin));
  return (await stat(path)).isFile() ? fileSource(path) : bufferSource(await readFile(path));
}

export function describeFileError(error: unknown): string {
  const code = errorCode(error);
  if (code === undefined || !(error instanceof Error)) throw error;
  return `the file cannot be opened: ${CAUSES[code] ?? error.message}`;
}

export async function openInputs(path: string, limits: Limits): Promise<Unpacked> {
  try {
    return await inputsIn(await openSource(path), path, limits);
  } catch (error) {
    return {
      inputs: [unreadable(path, 0, new ReadError('file_unreadable', describeFileError(error)))],
      passedOver: [],
    };
  }
}

export function readBytes(path: string): Promise<Buffer> {
  return readFile(path).catch((error: unknown) => {
    throw new CliError(`${path}: ${describeFileError(error)}`);
  });
}

/** Reads a hand-written JSON file, in whichever encoding the editor saved it. */
export async function readJson<Content extends object>(path: string): Promise<Content> {
  const bytes = await (path === '-' ? buffer(process.stdin) : readBytes(path));
  try {
    return JSON.parse(decodeText(bytes, detectEncoding(bytes)).trim()) as Content;
  } catch (error) {
    throw new CliError(`${path} is not JSON: ${error instanceof Error ? error.message : ''}`);
  }
}
