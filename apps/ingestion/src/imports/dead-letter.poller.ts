import { Injectable, type OnModuleInit } from '@nestjs/common';
import { NO_COUNTS } from '#contracts';
import type { Finding } from '#domain';
import { COMMAND_FAILED, DeadLetterRepository } from '#messaging';
import { ImportQueries, UploadQueries, type UploadDoc } from '#queries';
import { PeriodicTasks } from '#runtime';
import { ImportCommandPublisher } from './import-command.publisher.js';
import { ImportRepository } from './import.repository.js';

/** Fails an import when one of its messages has become a dead letter, since it could then never finish. */
@Injectable()
export class DeadLetterPoller implements OnModuleInit {
  constructor(
    private readonly deadLetters: DeadLetterRepository,
    private readonly uploads: UploadQueries,
    private readonly imports: ImportQueries,
    private readonly repository: ImportRepository,
    private readonly commandPublisher: ImportCommandPublisher,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(1_000, 'fail imports with dead letters', () => this.failNext());
  }

  private async failNext(): Promise<boolean> {
    const found = await this.deadLetters.findImportToFail();
    if (!found) return false;
    const upload = await this.uploads.get(found.importId);
    if (upload) await this.fail(upload, found.deadLetterId);
    await this.deadLetters.markImportFailed(found.importId);
    return true;
  }

  private async fail(upload: UploadDoc, deadLetterId: string): Promise<void> {
    const { _id, attempt } = upload;
    const progress = await this.imports.get(_id, 1);
    if (progress?.attempt === attempt && ['done', 'failed'].includes(progress.state)) return;
    const error: Finding = {
      code: COMMAND_FAILED,
      severity: 'error',
      message: `some or all of the file could not be stored. To add the rest, an admin can replay dead letter ${deadLetterId}, or you can upload the file again`,
    };
    await this.commandPublisher.publishFailures([{ upload, error }]);
    await this.repository.advance([
      { _id, attempt, progress: { state: 'failed', counts: NO_COUNTS, commands: 0, findings: [error] } },
    ]);
    await this.repository.failApplying(_id, attempt, error);
  }
}
