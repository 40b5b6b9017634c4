import { Injectable } from '@nestjs/common';
import type { Finding } from '#domain';
import { InvalidMessageError } from '#messaging';
import { ReferenceDataQueries, UploadQueries, type ImportProgress } from '#queries';
import { Logger, openScratchFile } from '#runtime';
import type { ReadOutcome } from '../reader/read-job.js';
import type { ReaderThread } from '../reader/reader-thread.js';
import { ImportCommandPublisher, type PublishedCounts } from './import-command.publisher.js';
import { ImportCompletionPoller } from './import-completion.poller.js';
import { ImportRepository, READING } from './import.repository.js';

/**
 * Turns stored files into commands. The commands wait in a spool file until the whole file has been read. Their
 * ids derive from the file's hash, so a replica that dies midway costs only time.
 */
@Injectable()
export class ImportService {
  constructor(
    private readonly uploads: UploadQueries,
    private readonly imports: ImportRepository,
    private readonly referenceData: ReferenceDataQueries,
    private readonly commandPublisher: ImportCommandPublisher,
    private readonly completion: ImportCompletionPoller,
    private readonly logger: Logger,
  ) {}

  async import(importIds: readonly string[], reader: ReaderThread): Promise<void> {
    const [uploads, classes] = await Promise.all([
      this.uploads.getAll(importIds),
      this.referenceData.added(),
    ]);
    const unknown = importIds.find((id) => !uploads.has(id));
    if (unknown !== undefined) throw new InvalidMessageError(`no file was uploaded as ${unknown}`);
    const files = await this.imports.advance(
      [...uploads.values()].map((upload) => ({ ...upload, progress: READING })),
    );
    if (files.length === 0) return;
    const spool = await openScratchFile();
    try {
      const outcomes = await reader.read({ files, classes, spool: spool.fd });
      const sent = await this.commandPublisher.publish(
        spool,
        files.map((file, at) => (outcomes[at]?.complete ? file : null)),
      );
      const steps = files.map(({ _id, attempt }, at) => ({
        _id,
        attempt,
        progress: progressOf(outcomes[at], sent[at]),
      }));
      await this.commandPublisher.publishFailures(
        files.flatMap((file, at) =>
          outcomes[at]?.complete === false ? [{ upload: file, error: outcomes[at].findings[0] }] : [],
        ),
      );
      for (const { _id, attempt, progress } of await this.imports.advance(steps)) {
        this.logger.info('a file was read', {
          messageId: `${_id}-${attempt}`,
          state: progress.state,
          ...progress.counts,
        });
      }
    } finally {
      await spool.close();
    }
    this.completion.checkNow();
  }
}

function progressOf(outcome: ReadOutcome | undefined, sent: PublishedCounts | undefined): ImportProgress {
  if (!outcome || !sent) return READING;
  const { complete, counts, findings } = outcome;
  const { commands, returned, returnedApprovals, holds } = sent;
  const message = `${returned} of its cycles came from here, and are not made again. Merge it to submit their new sign-offs`;
  const held = `it has a rejection, a withdrawal or a failed condition that is new here. Holds placed: ${holds}`;
  const notes: Finding[] = [
    ...(returned === 0 ? [] : [{ code: 'returned_cycle', severity: 'info', message } as const]),
    ...(holds === 0 ? [] : [{ code: 'holds_placed', severity: 'warning', message: held } as const]),
  ];
  return {
    state: !complete ? 'failed' : commands > 0 ? 'applying' : 'done',
    counts: {
      ...counts,
      cycles: counts.cycles - returned,
      approvals: counts.approvals - returnedApprovals,
      returned,
    },
    commands,
    findings: [...notes, ...findings],
  };
}
