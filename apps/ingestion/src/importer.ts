import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { TOPICS } from '#contracts';
import { Publisher, Rubbish } from '#messaging';
import { Log, openScratchFile } from '#runtime';
import {
  ClassQueries,
  ImportStore,
  NO_COUNTS,
  UploadQueries,
  type ImportProgress,
  type UploadDoc,
} from '#storage';
import { cycleCommand, valuesCommand } from './commands.js';
import { Completion } from './completion.js';
import type { ReadOutcome, Spooled } from './read-job.js';
import type { ReaderThread } from './reader-thread.js';
import { linesOf } from './spool.js';

const READING: ImportProgress = { state: 'reading', counts: NO_COUNTS, commands: 0, findings: [] };

/**
 * Stored files to commands. They wait in a spool file until their whole file has read well, and their ids
 * come from the file's hash, so a replica that dies half way costs only time.
 */
@Injectable()
export class Importer {
  constructor(
    private readonly uploads: UploadQueries,
    private readonly imports: ImportStore,
    private readonly classes: ClassQueries,
    private readonly publisher: Publisher,
    private readonly completion: Completion,
    private readonly log: Log,
  ) {}

  async import(importIds: readonly string[], reader: ReaderThread): Promise<void> {
    const [uploads, classes] = await Promise.all([this.uploads.getAll(importIds), this.classes.added()]);
    const unknown = importIds.find((id) => !uploads.has(id));
    if (unknown !== undefined) throw new Rubbish(`no file was uploaded as ${unknown}`);
    const files = await this.imports.advance(
      [...uploads.values()].map((upload) => ({ ...upload, progress: READING })),
    );
    if (files.length === 0) return;
    const spool = await openScratchFile();
    try {
      const outcomes = await reader.read({ files, classes, spool: spool.fd });
      const sent = await this.publish(spool, files, outcomes);
      const steps = files.map(({ _id, attempt }, at) => ({
        _id,
        attempt,
        progress: progressOf(outcomes[at], sent[at] ?? 0),
      }));
      for (const { _id, attempt, progress } of await this.imports.advance(steps)) {
        this.log.info('a file was read', {
          messageId: `${_id}-${attempt}`,
          state: progress.state,
          ...progress.counts,
        });
      }
    } finally {
      await spool.close();
    }
    this.completion.hurry();
  }

  /** Gives how many commands each file was sent as. */
  private async publish(
    spool: FileHandle,
    uploads: readonly UploadDoc[],
    outcomes: readonly ReadOutcome[],
  ): Promise<number[]> {
    const sent = uploads.map(() => 0);
    for await (const lines of linesOf(spool)) {
      const good = lines.flatMap((line) => {
        const spooled = JSON.parse(line) as Spooled;
        const upload = uploads[spooled.file];
        if (!upload || !outcomes[spooled.file]?.whole) return [];
        sent[spooled.file] = (sent[spooled.file] ?? 0) + 1;
        return [{ ...spooled, upload }];
      });
      await this.publisher.publish(
        TOPICS.importedValues,
        good.flatMap((one) => ('property' in one ? [valuesCommand(one.property, one.part, one.upload)] : [])),
      );
      await this.publisher.publish(
        TOPICS.importedCycles,
        good.flatMap((one) => ('cycle' in one ? [cycleCommand(one.cycle, one.upload)] : [])),
      );
    }
    return sent;
  }
}

function progressOf(outcome: ReadOutcome | undefined, commands: number): ImportProgress {
  if (!outcome) return READING;
  const { whole, counts, findings } = outcome;
  return { state: !whole ? 'failed' : commands > 0 ? 'applying' : 'done', counts, commands, findings };
}
