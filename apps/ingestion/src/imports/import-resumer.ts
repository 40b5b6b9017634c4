import { Injectable } from '@nestjs/common';
import { FILE_UPLOADED, topicForFile } from '#contracts';
import type { Finding } from '#domain';
import { Publisher } from '#messaging';
import { UploadQueries, type UploadDoc } from '#queries';
import { Logger } from '#runtime';
import { ImportCommandPublisher } from './import-command.publisher.js';
import { ImportRepository, READING, type UnfinishedImport } from './import.repository.js';

const MAX_RESUMPTIONS = 3;

const STUCK: Finding = {
  code: 'import_stuck',
  severity: 'error',
  message: `the import was resumed ${MAX_RESUMPTIONS} times and did not finish, so a part of it may be missing. Ask an admin to look at the dead letters, then upload the file again: what is stored is not stored twice`,
};

/** Has the file of a stuck import read again. Commands that were stored the first time are dropped as repeats. */
@Injectable()
export class ImportResumer {
  constructor(
    private readonly imports: ImportRepository,
    private readonly uploads: UploadQueries,
    private readonly publisher: Publisher,
    private readonly commandPublisher: ImportCommandPublisher,
    private readonly logger: Logger,
  ) {}

  /** Does nothing if the import has moved on since it was loaded. */
  async resumeOrFail(stuck: UnfinishedImport): Promise<void> {
    if (!(await this.imports.reopen(stuck))) return;
    const { _id: importId, attempt, resumed } = stuck;
    const upload = await this.uploads.get(importId);
    if (!upload) return;
    const times = (resumed?.attempt === attempt ? resumed.times : 0) + 1;
    if (times > MAX_RESUMPTIONS) return this.fail({ ...upload, attempt });
    const id = `${importId}-${attempt}`;
    const event = { id, source: '/countersign/ingestion', type: FILE_UPLOADED.type, data: { importId } };
    await this.publisher.publish(topicForFile(upload.bytes), [{ key: importId, event }]);
    // It counts only once Kafka has the message, so that an outage cannot fail an import.
    await this.imports.recordResumption(stuck, times);
    this.logger.warn('an import was stuck, and is resumed', { messageId: id, times });
  }

  private async fail(upload: UploadDoc): Promise<void> {
    await this.commandPublisher.publishFailures([{ upload, error: STUCK }]);
    await this.imports.advance([{ ...upload, progress: { ...READING, state: 'failed', findings: [STUCK] } }]);
    this.logger.error('an import was stuck, and has failed', {
      messageId: `${upload._id}-${upload.attempt}`,
    });
  }
}
