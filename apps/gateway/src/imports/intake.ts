import { Injectable } from '@nestjs/common';
import { FILE_UPLOADED, TOPICS, type UploadQuery } from '#contracts';
import { Publisher, type Outgoing } from '#messaging';
import { isKnownEncoding } from '#part21';
import { Chores, coalesced, Log } from '#runtime';
import { Blobs, ImportQueries, UploadQueries, UploadStore, type Upload, type UploadDoc } from '#storage';
import { found, Problem } from '../http/problem.js';
import { SOURCE } from '../http/submit.js';
import type { Caller } from '../users/caller.js';

/** Larger files go to a lane of their own. */
const LARGE_BYTES = 8 * 2 ** 20;
const ANNOUNCE_AGAIN_MS = 10_000;

/** Stores an uploaded file and tells ingestion. The same bytes add nothing, unless they failed the last time. */
@Injectable()
export class Intake {
  constructor(
    private readonly blobs: Blobs,
    private readonly uploads: UploadQueries,
    private readonly store: UploadStore,
    private readonly imports: ImportQueries,
    private readonly publisher: Publisher,
    private readonly log: Log,
    chores: Chores,
  ) {
    chores.every(5_000, 'announce uploads', async () => {
      await this.announce(await store.unannounced(new Date(Date.now() - ANNOUNCE_AGAIN_MS)));
    });
  }

  async take(
    content: AsyncIterable<Buffer>,
    { name, encoding, restricted }: UploadQuery,
    caller: Caller,
  ): Promise<{ upload: UploadDoc; known: boolean }> {
    if (encoding !== undefined && !isKnownEncoding(encoding)) {
      throw new Problem(
        422,
        'unknown_encoding',
        `'${encoding}' is not a known encoding: try windows-1251, shift_jis, big5 or gb18030`,
      );
    }
    const { fileId, sha256, bytes } = await this.blobs.store(content);
    const upload = await this.admit({
      _id: sha256,
      name,
      bytes,
      fileId,
      encoding,
      restricted,
      requester: caller.id,
      requesterName: caller.user.name,
    });
    if (upload?.fileId === fileId) return { upload, known: false };
    await this.blobs.remove(fileId);
    return { upload: found(upload ?? (await this.uploads.get(sha256)), 'import'), known: true };
  }

  /** The uploads of these bytes that stand: those that have not failed. */
  async standing(
    ids: readonly string[],
  ): Promise<{ standing: Map<string, UploadDoc>; all: Map<string, UploadDoc> }> {
    const all = await this.uploads.getAll(ids);
    const progress = await this.imports.getAll([...all.keys()], 1);
    const failed = ({ _id, attempt }: UploadDoc): boolean =>
      progress.get(_id)?.attempt === attempt && progress.get(_id)?.state === 'failed';
    return { all, standing: new Map([...all].filter(([, upload]) => !failed(upload))) };
  }

  /** Gives the upload that now stands for the bytes; undefined if another replica has just recorded one. */
  private readonly admit = coalesced(200, async (offered: (Upload & { _id: string })[]) => {
    const { standing, all } = await this.standing(offered.map(({ _id }) => _id));
    const attempts = offered
      .filter(({ _id }) => !standing.has(_id))
      .map((upload) => ({ ...upload, attempt: (all.get(upload._id)?.attempt ?? 0) + 1 }));
    const recorded = await this.store.record(attempts);
    for (const upload of recorded) {
      standing.set(upload._id, upload);
      const superseded = all.get(upload._id);
      if (superseded) await this.blobs.remove(superseded.fileId);
    }
    // The files are safe, so no one waits for Kafka.
    this.announce(recorded).catch((error: unknown) =>
      this.log.warn('uploads are stored but not yet announced', { error }),
    );
    return offered.map(({ _id }) => standing.get(_id));
  });

  private async announce(uploads: readonly UploadDoc[]): Promise<void> {
    if (uploads.length === 0) return;
    const message = ({ _id: importId, attempt }: UploadDoc): Outgoing => ({
      key: importId,
      event: { id: `${importId}-${attempt}`, source: SOURCE, type: FILE_UPLOADED.type, data: { importId } },
    });
    await this.publisher.publish(
      TOPICS.files,
      uploads.filter(({ bytes }) => bytes <= LARGE_BYTES).map(message),
    );
    await this.publisher.publish(
      TOPICS.largeFiles,
      uploads.filter(({ bytes }) => bytes > LARGE_BYTES).map(message),
    );
    await this.store.markAnnounced(uploads);
  }
}
