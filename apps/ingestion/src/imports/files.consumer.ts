import { Controller } from '@nestjs/common';
import { FILE_UPLOADED, TOPICS, type DataOf } from '#contracts';
import { Consumes, decodeAs, type Received } from '#messaging';
import { ReaderThreads } from '../reader/reader-threads.js';
import { ImportService } from './import.service.js';

type Uploaded = Received<DataOf<typeof FILE_UPLOADED>>;

const files = { group: 'ingestion', decode: decodeAs(FILE_UPLOADED) };

@Controller()
export class FilesConsumer {
  constructor(
    private readonly importService: ImportService,
    private readonly threads: ReaderThreads,
  ) {}

  @Consumes({ ...files, topic: TOPICS.files, batchSize: 100, lingerMs: 200 })
  smallFiles(messages: readonly Uploaded[]): Promise<void> {
    return this.importService.import(
      messages.map(({ data }) => data.importId),
      this.threads.small,
    );
  }

  @Consumes({ ...files, topic: TOPICS.largeFiles, batchSize: 1 })
  largeFiles(messages: readonly Uploaded[]): Promise<void> {
    return this.importService.import(
      messages.map(({ data }) => data.importId),
      this.threads.large,
    );
  }
}
