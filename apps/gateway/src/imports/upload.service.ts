import { Injectable, type OnModuleInit } from '@nestjs/common';
import { FILE_UPLOADED, topicForFile, TOPICS, type UploadQuery } from '#contracts';
import { FileStorage } from '#database';
import { Publisher, type OutgoingMessage } from '#messaging';
import { isKnownEncoding } from '#part21';
import { ImportQueries, UploadQueries, type Upload, type UploadDoc } from '#queries';
import { batchCalls, Logger, PeriodicTasks } from '#runtime';
import { SOURCE } from '../commands/command-client.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import type { Caller } from '../identity/caller.js';
import { UploadRepository } from './upload.repository.js';

const REPUBLISH_MS = 10_000;

/**
 * Stores an uploaded file, and publishes a message for the ingestion service. A file that was uploaded before is
 * not imported again, unless its last import failed.
 */
@Injectable()
export class UploadService implements OnModuleInit {
  constructor(
    private readonly fileStorage: FileStorage,
    private readonly uploads: UploadQueries,
    private readonly repository: UploadRepository,
    private readonly imports: ImportQueries,
    private readonly publisher: Publisher,
    private readonly logger: Logger,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(5_000, 'announce uploads', async () => {
      await this.publish(await this.repository.findUnpublished(new Date(Date.now() - REPUBLISH_MS)));
    });
  }

  async upload(
    content: AsyncIterable<Buffer>,
    { name, encoding, restricted }: UploadQuery,
    caller: Caller,
  ): Promise<{ upload: UploadDoc; known: boolean }> {
    if (encoding !== undefined && !isKnownEncoding(encoding)) {
      throw new ProblemError(
        422,
        'unknown_encoding',
        `'${encoding}' is not a known encoding: try windows-1251, shift_jis, big5 or gb18030`,
      );
    }
    const { fileId, sha256, bytes } = await this.fileStorage.store(content);
    const upload = await this.register({
      _id: sha256,
      name,
      bytes,
      fileId,
      encoding,
      restricted,
      requester: caller.id,
      requesterName: caller.user.name,
      byQuality: caller.has('quality'),
    });
    if (upload?.fileId === fileId) return { upload, known: false };
    await this.fileStorage.remove(fileId);
    return { upload: orNotFound(upload ?? (await this.uploads.get(sha256)), 'import'), known: true };
  }

  /** Imports a stored file again if its last import failed. Returns false if it did not fail. */
  async retryFailed(importId: string): Promise<boolean> {
    const { active, all } = await this.findActive([importId]);
    const upload = all.get(importId);
    if (!upload || active.has(importId)) return false;
    await this.publish(await this.repository.record([{ ...upload, attempt: upload.attempt + 1 }]));
    return true;
  }

  /** Finds uploads by hash. `active` leaves out those whose latest attempt failed. */
  async findActive(
    ids: readonly string[],
  ): Promise<{ active: Map<string, UploadDoc>; all: Map<string, UploadDoc> }> {
    const all = await this.uploads.getAll(ids);
    const progress = await this.imports.getAll([...all.keys()], 1);
    const failed = ({ _id, attempt }: UploadDoc): boolean =>
      progress.get(_id)?.attempt === attempt && progress.get(_id)?.state === 'failed';
    return { all, active: new Map([...all].filter(([, upload]) => !failed(upload))) };
  }

  /**
   * Records an upload, unless its hash has an active one. Returns the active upload, or undefined if another
   * replica has just recorded one.
   */
  private readonly register = batchCalls(200, async (candidates: (Upload & { _id: string })[]) => {
    const { active, all } = await this.findActive(candidates.map(({ _id }) => _id));
    const attempts = candidates
      .filter(({ _id }) => !active.has(_id))
      .map((upload) => ({ ...upload, attempt: (all.get(upload._id)?.attempt ?? 0) + 1 }));
    const recorded = await this.repository.record(attempts);
    for (const upload of recorded) {
      active.set(upload._id, upload);
      const superseded = all.get(upload._id);
      if (superseded) await this.fileStorage.remove(superseded.fileId);
    }
    // The response does not wait for Kafka: the files are stored, and a periodic task publishes any that are missed.
    this.publish(recorded).catch((error: unknown) =>
      this.logger.warn('uploads are stored but not yet announced', { error }),
    );
    return candidates.map(({ _id }) => active.get(_id));
  });

  private async publish(uploads: readonly UploadDoc[]): Promise<void> {
    if (uploads.length === 0) return;
    const message = ({ _id: importId, attempt }: UploadDoc): OutgoingMessage => ({
      key: importId,
      event: { id: `${importId}-${attempt}`, source: SOURCE, type: FILE_UPLOADED.type, data: { importId } },
    });
    for (const topic of [TOPICS.files, TOPICS.largeFiles])
      await this.publisher.publish(
        topic,
        uploads.filter(({ bytes }) => topicForFile(bytes) === topic).map(message),
      );
    await this.repository.markPublished(uploads);
  }
}
