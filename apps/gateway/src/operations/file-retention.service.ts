import { Injectable, type OnModuleInit } from '@nestjs/common';
import { FileStorage, RetentionPolicy } from '#database';
import { UploadQueries } from '#queries';
import { PeriodicTasks } from '#runtime';
import { DocumentRepository } from '../documents/document.repository.js';

/** Longer than any upload takes, so that none in progress is taken for abandoned. */
const ABANDONED_MS = 86_400_000;
const SWEEP_MS = 6 * 3_600_000;

/** Frees the bytes of files that are no longer needed. An import's record stays, so the same bytes still add nothing. */
@Injectable()
export class FileRetentionService implements OnModuleInit {
  constructor(
    private readonly uploads: UploadQueries,
    private readonly documents: DocumentRepository,
    private readonly fileStorage: FileStorage,
    private readonly retention: RetentionPolicy,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(SWEEP_MS, 'remove old files', () => this.sweep());
  }

  async sweep(): Promise<void> {
    const expired = new Date(Date.now() - this.retention.ms);
    for await (const fileId of this.fileStorage.idsBefore(new Date(Date.now() - ABANDONED_MS))) {
      const [upload, isDocument] = await Promise.all([
        this.uploads.findByFile(fileId),
        this.documents.usesFile(fileId),
      ]);
      if (!isDocument && (!upload || upload.createdAt < expired)) await this.fileStorage.remove(fileId);
    }
  }
}
