import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import mongoose, { type mongo } from 'mongoose';
import { ReadError, type Source } from '#part21';
import { Database, FORMAT } from '../database.js';

const { GridFSBucket, ObjectId } = mongoose.mongo;
const CHUNK_BYTES = 1 << 20;

export interface Blob {
  readonly fileId: string;
  readonly sha256: string;
  readonly bytes: number;
}

interface Chunk {
  files_id: mongo.ObjectId;
  n: number;
  data: mongo.Binary;
}

/** Files in GridFS. It has no transactions, so each attempt gets a new id, which is recorded only once it is whole. */
@Injectable()
export class Blobs {
  private readonly bucket: mongo.GridFSBucket;
  private readonly chunks: mongo.Collection<Chunk>;

  constructor(private readonly database: Database) {
    this.bucket = new GridFSBucket(database.db, { bucketName: 'blobs', chunkSizeBytes: CHUNK_BYTES });
    this.chunks = database.db.collection('blobs.chunks');
  }

  async store(content: AsyncIterable<Buffer>): Promise<Blob> {
    const upload = this.bucket.openUploadStream('incomplete', { metadata: { format: FORMAT } });
    const hash = createHash('sha256');
    let bytes = 0;
    async function* measured(): AsyncGenerator<Buffer> {
      for await (const chunk of content) {
        hash.update(chunk);
        bytes += chunk.length;
        yield chunk;
      }
    }
    try {
      await pipeline(measured, upload);
    } catch (error) {
      await this.remove(upload.id.toHexString()).catch(() => undefined);
      throw error;
    }
    const sha256 = hash.digest('hex');
    await this.bucket.rename(upload.id, sha256);
    return { fileId: upload.id.toHexString(), sha256, bytes };
  }

  async remove(fileId: string): Promise<void> {
    const id = new ObjectId(fileId);
    await this.database.db.collection('blobs.files').deleteOne({ _id: id });
    await this.chunks.deleteMany({ files_id: id });
  }

  /** Remembers the last chunk, since a zip archive's directory is read in many small pieces. */
  source({ fileId, bytes }: Omit<Blob, 'sha256'>): Source {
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
    const data = found.data.value();
    return Buffer.from(data.buffer, data.byteOffset, data.length);
  }
}
