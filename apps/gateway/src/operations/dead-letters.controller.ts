import { Controller } from '@nestjs/common';
import type { Page } from '#contracts';
import { DeadLetterRepository, Publisher, type StoredDeadLetter } from '#messaging';
import { ApiRoute, ValidatedRequest, type ApiRequest } from '../http/api-request.js';
import { orNotFound, ProblemError } from '../http/problem-error.js';
import { UploadService } from '../imports/upload.service.js';

@Controller()
export class DeadLettersController {
  constructor(
    private readonly deadLetters: DeadLetterRepository,
    private readonly publisher: Publisher,
    private readonly uploads: UploadService,
  ) {}

  @ApiRoute('listDeadLetters')
  list(@ValidatedRequest() { query }: ApiRequest<'listDeadLetters'>): Promise<Page<StoredDeadLetter>> {
    return this.deadLetters.list(query);
  }

  @ApiRoute('replayDeadLetter')
  async replay(@ValidatedRequest() { params }: ApiRequest<'replayDeadLetter'>): Promise<void> {
    const { id, topic, key, headers, value, encoding, truncated } = orNotFound(
      await this.deadLetters.get(params.letterId),
      'dead letter',
    );
    const importId = await this.deadLetters.importIdOf(id);
    // A failed import runs again as a whole. Its commands keep their ids, so only the missing ones take effect.
    if (importId !== undefined && (await this.uploads.retryFailed(importId)))
      return this.deadLetters.markReplayed(id);
    if (truncated)
      throw new ProblemError(
        409,
        'truncated',
        'only the start of this message was kept: its publisher must send it again',
      );
    await this.publisher.publishRaw(topic, [{ key, headers, value: Buffer.from(value ?? '', encoding) }]);
    await this.deadLetters.markReplayed(id);
  }
}
