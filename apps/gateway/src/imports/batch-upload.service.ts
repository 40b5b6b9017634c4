import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import type { UploadQuery } from '#contracts';
import { inputsIn } from '#exchange';
import { bufferSource, copied, handleSource, isZip, peek, ReadError } from '#part21';
import type { UploadDoc } from '#queries';
import { AppConfig, openScratchFile } from '#runtime';
import type { Caller } from '../identity/caller.js';
import { BatchRepository, type BatchDoc, type BatchMember } from './batch.repository.js';
import { isOpenTo } from './import-views.js';
import { UploadService } from './upload.service.js';

const ENTRIES_AT_ONCE = 32;

export interface AddedFiles {
  readonly added: number;
  readonly passedOver: readonly string[];
}

function memberFor({ _id, attempt, restricted }: UploadDoc, name: string, known: boolean): BatchMember {
  return { name, importId: _id, attempt, known, restricted, error: null };
}

/** Adds files to a batch. Each file of a zip archive becomes an import of its own, so one bad file fails no other. */
@Injectable()
export class BatchUploadService {
  constructor(
    private readonly uploadService: UploadService,
    private readonly batches: BatchRepository,
    private readonly config: AppConfig,
  ) {}

  async add(
    batch: BatchDoc,
    body: AsyncIterable<Buffer>,
    query: UploadQuery,
    caller: Caller,
  ): Promise<AddedFiles> {
    const { head, chunks } = await peek(body, 4);
    if (!(await isZip(bufferSource(head)))) {
      await this.addFile(batch, () => chunks, query, caller);
      return { added: 1, passedOver: [] };
    }
    // A zip archive's directory is at its end, so it cannot be unpacked as it arrives.
    const archive = await openScratchFile();
    try {
      for await (const chunk of chunks) await archive.appendFile(chunk);
      const { inputs, passedOver } = await inputsIn(
        await handleSource(archive),
        query.name,
        this.config.limits,
      );
      const limit = pLimit(ENTRIES_AT_ONCE);
      const adding = inputs.map(({ name, content }) =>
        limit(() => this.addFile(batch, () => copied(content()), { ...query, name }, caller)),
      );
      await Promise.allSettled(adding);
      await Promise.all(adding);
      return { added: inputs.length, passedOver };
    } finally {
      await archive.close();
    }
  }

  /** Adds the files that were uploaded before, by hash. Returns the hashes of the files that still have to be sent. */
  async addKnown(
    batch: BatchDoc,
    files: readonly { name: string; sha256: string }[],
    caller: Caller,
  ): Promise<string[]> {
    const { active } = await this.uploadService.findActive(files.map(({ sha256 }) => sha256));
    const missing = await Promise.all(
      files.map(async ({ name, sha256 }) => {
        const upload = active.get(sha256);
        if (!upload || !isOpenTo(caller, upload)) return [sha256];
        await this.batches.add({
          batch,
          member: memberFor(upload, name, true),
        });
        return [];
      }),
    );
    return missing.flat();
  }

  private async addFile(
    batch: BatchDoc,
    content: () => AsyncIterable<Buffer>,
    query: UploadQuery,
    caller: Caller,
  ): Promise<void> {
    const name = query.name.slice(0, 1000).toWellFormed();
    try {
      const { upload, known } = await this.uploadService.upload(content(), { ...query, name }, caller);
      await this.batches.add({
        batch,
        member: memberFor(upload, name, known),
      });
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      const finding = { code: error.code, severity: 'error', message: error.message } as const;
      await this.batches.add({
        batch,
        member: { name, importId: null, attempt: 0, known: false, error: finding },
      });
    }
  }
}
