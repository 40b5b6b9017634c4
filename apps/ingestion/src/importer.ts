import type { FileHandle } from 'node:fs/promises';
import { Injectable } from '@nestjs/common';
import { CYCLE_COMMAND, TOPICS, type DataOf } from '#contracts';
import { Publisher, Rubbish, type Outgoing } from '#messaging';
import { Log, openScratchFile } from '#runtime';
import { ImportStore, NO_COUNTS, UploadQueries, type UploadDoc } from '#storage';
import { Completion } from './completion.js';
import type { Spooled } from './read-job.js';
import type { ReaderThread } from './reader-thread.js';
import { linesOf } from './spool.js';

const SOURCE = '/countersign/ingestion';

/**
 * Stored file to commands. They wait in a spool file until the whole file has read well, and their ids
 * come from the file's hash, so a replica that dies half way costs only time.
 */
@Injectable()
export class Importer {
  constructor(
    private readonly uploads: UploadQueries,
    private readonly imports: ImportStore,
    private readonly publisher: Publisher,
    private readonly completion: Completion,
    private readonly log: Log,
  ) {}

  async import(importId: string, reader: ReaderThread): Promise<void> {
    const upload = await this.uploads.get(importId);
    if (!upload) throw new Rubbish(`no file was uploaded as ${importId}`);
    const { attempt, name, fileId, bytes, encoding } = upload;
    if (
      !(await this.imports.advance(importId, attempt, {
        state: 'reading',
        counts: NO_COUNTS,
        commands: 0,
        findings: [],
      }))
    )
      return;
    const spool = await openScratchFile();
    try {
      const { whole, counts, findings } = await reader.read({
        importId,
        name,
        fileId,
        bytes,
        encoding,
        spool: spool.fd,
      });
      const commands = whole ? await this.publish(spool, upload) : 0;
      const state = !whole ? 'failed' : commands > 0 ? 'applying' : 'done';
      await this.imports.advance(importId, attempt, { state, counts, commands, findings });
      this.log.info('a file was read', { messageId: `${importId}-${attempt}`, state, ...counts });
    } finally {
      await spool.close();
    }
    this.completion.hurry();
  }

  private async publish(spool: FileHandle, upload: UploadDoc): Promise<number> {
    let commands = 0;
    for await (const lines of linesOf(spool)) {
      const messages = lines.map((line) => commandFor(JSON.parse(line) as Spooled, upload));
      await this.publisher.publish(TOPICS.importedCycles, messages);
      commands += messages.length;
    }
    return commands;
  }
}

function commandFor({ cycle }: Spooled, upload: UploadDoc): Outgoing {
  const data: DataOf<typeof CYCLE_COMMAND> = {
    cycleId: cycle.id,
    actor: { channel: 'file', id: upload.requester, name: upload.requesterName, isUser: true },
    command: { type: 'create', cycle: { ...cycle, restricted: upload.restricted }, importId: upload._id },
  };
  return {
    key: cycle.id,
    event: { id: `${upload._id}/${cycle.id}`, source: SOURCE, type: CYCLE_COMMAND.type, data },
  };
}
