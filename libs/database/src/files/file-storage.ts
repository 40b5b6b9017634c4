import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import mongoose, { type mongo } from 'mongoose';
import { bufferSource, ReadError, type Source } from '#part21';
import { batchCalls } from '#runtime';
import { FORMAT } from '../collection-definition.js';
import { Database } from '../database.js';

const { Binary, ObjectId } = mongoose.mongo;
const CHUNK_BYTES = 1 << 20;
const CHUNKS_IN_FLIGHT = 8;

export interface StoredFile {
  readonly fileId: string;
  readonly sha256: string;
  readonly bytes: number;
}

interface Chunk {
  files_id: mongo.ObjectId;
  n: number;
  data: mongo.Binary;
}

interface Piece {
  readonly chunk: Chunk;
  /** The `blobs.files` document, which is written with the file's last chunk. */
  readonly file?: object;
}

/**
 * Stores files in GridFS. GridFS has no transactions, so each attempt gets a new id, and the file's document is
 * written last. Chunks are written directly, not through the driver's bucket, so that many small files can share
 * a round trip.
 */
@Injectable()
export class FileStorage {
  private readonly chunks: mongo.Collection<Chunk>;
  private readonly files: mongo.Collection;
  private readonly write = batchCalls<Piece, void>(
    8 * CHUNK_BYTES,
    (pieces) => this.writeAll(pieces),
    ({ chunk }) => chunk.data.length() + 1000,
  );

  constructor(database: Database) {
    this.chunks = database.db.collection('blobs.chunks');
    this.files = database.db.collection('blobs.files');
  }

  async store(content: AsyncIterable<Buffer>): Promise<StoredFile> {
    const id = new ObjectId();
    const hash = createHash('sha256');
    const writing: Promise<void>[] = [];
    let pending: Buffer[] = [];
    let [bytes, n] = [0, 0];
    const cut = (): Chunk => {
      const all = Buffer.concat(pending);
      pending = [all.subarray(CHUNK_BYTES)];
      return { files_id: id, n: n++, data: new Binary(all.subarray(0, CHUNK_BYTES)) };
    };
    try {
      for await (const piece of content) {
        hash.update(piece);
        pending.push(piece);
        for (bytes += piece.length; bytes > (n + 1) * CHUNK_BYTES;) {
          writing.push(this.write({ chunk: cut() }));
          writing.at(-1)?.catch(() => undefined);
          if (writing.length > CHUNKS_IN_FLIGHT) await writing.shift();
        }
      }
      await Promise.all(writing);
      const sha256 = hash.digest('hex');
      const file = {
        _id: id,
        length: bytes,
        chunkSize: CHUNK_BYTES,
        uploadDate: new Date(),
        filename: sha256,
        metadata: { format: FORMAT },
      };
      await this.write({ chunk: cut(), file });
      return { fileId: id.toHexString(), sha256, bytes };
    } catch (error) {
      await Promise.allSettled(writing);
      if (n > 0) await this.remove(id.toHexString()).catch(() => undefined);
      throw error;
    }
  }

  /** Opens several files for reading. Files that fit in one chunk are fetched in one query. */
  async sources(files: readonly Omit<StoredFile, 'sha256'>[]): Promise<Source[]> {
    const small = files.filter(({ bytes }) => bytes <= CHUNK_BYTES).map(({ fileId }) => new ObjectId(fileId));
    const chunks =
      small.length === 0
        ? []
        : await this.chunks.find({ files_id: { $in: small } }, { batchSize: small.length + 1 }).toArray();
    const singleChunk = new Map(
      chunks.map((chunk) => [chunk.files_id.toHexString(), bufferSource(bytesOf(chunk))]),
    );
    return files.map((file) => singleChunk.get(file.fileId) ?? this.source(file));
  }

  private async writeAll(pieces: readonly Piece[]): Promise<void> {
    await this.chunks.insertMany(pieces.map(({ chunk }) => chunk));
    const files = pieces.flatMap(({ file }) => file ?? []);
    if (files.length > 0) await this.files.insertMany(files);
  }

  /** The ids of the files, complete or not, whose upload began before `time`. */
  async *idsBefore(time: Date): AsyncGenerator<string> {
    const before = ObjectId.createFromTime(Math.floor(time.getTime() / 1000));
    const files = this.chunks.aggregate<{ _id: mongo.ObjectId }>([
      { $match: { files_id: { $lt: before } } },
      { $sort: { files_id: 1 } },
      { $group: { _id: '$files_id' } },
    ]);
    for await (const { _id } of files) yield _id.toHexString();
  }

  async remove(fileId: string): Promise<void> {
    const id = new ObjectId(fileId);
    await this.files.deleteOne({ _id: id });
    await this.chunks.deleteMany({ files_id: id });
  }

  /**
   * Opens a file for reading. It caches the last chunk, since a zip archive's directory is read in many small
   * pieces.
   */
  source({ fileId, bytes }: Omit<StoredFile, 'sha256'>): Source {
    let last: { n: number; data: Promise<Buffer> } | undefined;
    const chunk = (n: number): Promise<Buffer> => {
      if (last?.n !== n) last = { n, data: this.chunk(fileId, n) };
      last.data.catch(() => undefined);
      return last.data;
    };
    async function* read(start: number, end: number): AsyncGenerator<Buffer> {
      for (let n = Math.floor(start / CHUNK_BYTES); n * CHUNK_BYTES < end; n++) {
        const data = await chunk(n);
        if ((n + 1) * CHUNK_BYTES < end) void chunk(n + 1);
        yield data.subarray(Math.max(0, start - n * CHUNK_BYTES), end - n * CHUNK_BYTES);
      }
    }
    return { size: bytes, read };
  }

  private async chunk(fileId: string, n: number): Promise<Buffer> {
    const found = await this.chunks.findOne({ files_id: new ObjectId(fileId), n });
    if (!found) throw new ReadError('file_unreadable', 'the stored file is no longer whole: upload it again');
    return bytesOf(found);
  }
}

function bytesOf(chunk: Chunk): Buffer {
  const data = chunk.data.value();
  return Buffer.from(data.buffer, data.byteOffset, data.length);
}
