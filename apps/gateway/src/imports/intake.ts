import { Injectable } from '@nestjs/common';
import { FILE_UPLOADED, TOPICS, type UploadQuery } from '#contracts';
import { Publisher } from '#messaging';
import { isKnownEncoding } from '#part21';
import { Chores, Log } from '#runtime';
import { Blobs, ImportQueries, UploadQueries, UploadStore, type UploadDoc } from '#storage';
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
      for (const upload of await store.unannounced(new Date(Date.now() - ANNOUNCE_AGAIN_MS)))
        await this.announce(upload);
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
    const earlier = await this.uploads.get(sha256);
    const details = {
      name,
      bytes,
      fileId,
      encoding,
      restricted,
      requester: caller.id,
      requesterName: caller.user.name,
    };
    const upload =
      earlier && !(await this.hasFailed(earlier))
        ? null
        : await this.store.record(sha256, (earlier?.attempt ?? 0) + 1, details);
    if (!upload) {
      await this.blobs.remove(fileId);
      return { upload: found(await this.uploads.get(sha256), 'import'), known: true };
    }
    if (earlier) await this.blobs.remove(earlier.fileId);
    await this.announce(upload).catch((error: unknown) =>
      this.log.warn('an upload is stored but not yet announced', { error }),
    );
    return { upload, known: false };
  }

  private async hasFailed({ _id, attempt }: UploadDoc): Promise<boolean> {
    const progress = (await this.imports.getAll([_id], 1)).get(_id);
    return progress?.attempt === attempt && progress.state === 'failed';
  }

  private async announce(upload: UploadDoc): Promise<void> {
    const { _id: importId, attempt, bytes } = upload;
    const event = {
      id: `${importId}-${attempt}`,
      source: SOURCE,
      type: FILE_UPLOADED.type,
      data: { importId },
    };
    await this.publisher.publish(bytes > LARGE_BYTES ? TOPICS.largeFiles : TOPICS.files, [
      { key: importId, event },
    ]);
    await this.store.markAnnounced(upload);
  }
}
