import { Readable } from 'node:stream';
import { types } from 'node:util';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { limitError, type ReadLimits } from '../limits.js';
import { ReadError } from '../read-error.js';
import { copied, headOf, type Source } from './source.js';
import { isGzip } from './text.js';
import { checkUnpackRatio, FREE_BYTES } from './unpack-ratio.js';

export interface ArchiveEntry {
  readonly name: string;
  readonly size: number;
  read(): AsyncIterable<Buffer>;
}

/** Files that operating systems add to an archive. */
const SYSTEM_FILES = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;

/**
 * The share of the unpack ratio that a zip archive may have on a gzip file inside it. The two ratios multiply, and
 * a real gzip file does not shrink any further.
 */
const NESTED_SHARE = 1 / 100;

export async function isZip(source: Source): Promise<boolean> {
  return ['504b0304', '504b0506'].includes((await headOf(source, 4)).toString('hex'));
}

/** Lists the files in a zip archive. Entry names are only labels, and are never used as paths. */
export async function listArchive(source: Source, limits: ReadLimits): Promise<ArchiveEntry[]> {
  const { default: yauzl } = await import('yauzl');
  const sourceErrors = new Set<unknown>();
  async function* range(start: number, end: number): AsyncGenerator<Buffer> {
    if (end > source.size) throw new Error('it is cut short');
    const chunks = copied(source.read(start, end))[Symbol.asyncIterator]();
    const next = (): Promise<IteratorResult<Buffer>> =>
      chunks.next().catch((fault: unknown) => {
        sourceErrors.add(fault);
        throw fault;
      });
    try {
      for (let step = await next(); !step.done; step = await next()) yield step.value;
    } finally {
      await chunks.return(undefined);
    }
  }
  class Reader extends yauzl.RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return Readable.from(range(start, end), { objectMode: false });
    }
  }
  /**
   * Reports an unzip error as a damaged archive. An error from the source passes through: the storage failed, not the
   * archive.
   */
  const toReadError = (error: unknown): unknown =>
    error instanceof ReadError || sourceErrors.has(error) || !types.isNativeError(error)
      ? error
      : new ReadError('archive_damaged', `the zip archive cannot be unpacked: ${error.message}`);

  async function* unpack(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
    try {
      if (entry.isEncrypted()) throw new Error('it is protected by a password');
      // yauzl stops an entry that outgrows its declared size.
      const { compressedSize, uncompressedSize } = entry;
      checkUnpackRatio(compressedSize, uncompressedSize, limits, FREE_BYTES / zip.entryCount);
      const stream: AsyncIterable<Buffer> = await zip.openReadStreamPromise(entry);
      let [checksum, first] = [0, true];
      for await (const chunk of stream) {
        if (first && isGzip(chunk))
          checkUnpackRatio(compressedSize * NESTED_SHARE, uncompressedSize, limits, compressedSize);
        first = false;
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error('its checksum does not match');
    } catch (error) {
      throw toReadError(error);
    }
  }

  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new Reader(), source.size, {
      autoClose: false,
      decodeStrings: false,
    });
    if (zip.entryCount > limits.archiveEntries)
      throw limitError(limits, 'archiveEntries', 'the archive has too many entries');
    const entries: ArchiveEntry[] = [];
    let [packed, unpacked] = [0, 0];
    for await (const entry of zip.eachEntry()) {
      const name = yauzl.getFileNameLowLevel(
        entry.generalPurposeBitFlag,
        entry.fileNameRaw,
        entry.extraFields,
        false,
      );
      packed += entry.compressedSize;
      if (packed > source.size) throw new Error('its entries overlap, or it is cut short');
      unpacked += entry.uncompressedSize;
      if (unpacked > limits.unpackedBytes)
        throw limitError(limits, 'unpackedBytes', 'the archive unpacks to too much');
      if (name.endsWith('/') || SYSTEM_FILES.test(name)) continue;
      entries.push({ name, size: entry.uncompressedSize, read: () => unpack(zip, entry) });
    }
    return entries;
  } catch (error) {
    throw toReadError(error);
  }
}
