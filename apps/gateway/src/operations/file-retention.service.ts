import { Injectable, type OnModuleInit } from '@nestjs/common';
import { FileStorage, RetentionPolicy } from '#database';
import { UploadQueries } from '#queries';
import { PeriodicTasks } from '#runtime';
import { DocumentRepository } from '../documents/document.repository.js';

/** A stored file that nothing refers to is abandoned at this age, which is longer than any upload takes. */
const ABANDONED_MS = 86_400_000;
const SWEEP_MS = 6 * 3_600_000;

/** Deletes expired and abandoned files. The upload's document stays, so the same file is still not imported twice. */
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
