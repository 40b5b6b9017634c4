import { Controller, type OnModuleDestroy } from '@nestjs/common';
import { FILE_UPLOADED, TOPICS, type DataOf } from '#contracts';
import { Consumes, decodeAs, type Received } from '#messaging';
import { AppConfig } from '#runtime';
import { ImportService } from './import.service.js';
import { ReaderThread } from '../reader/reader-thread.js';

type Uploaded = Received<DataOf<typeof FILE_UPLOADED>>;

const files = { group: 'ingestion', decode: decodeAs(FILE_UPLOADED) };

/** Two lanes, each with a thread of its own, so that small files pass a large one. */
@Controller()
export class FilesConsumer implements OnModuleDestroy {
  private readonly small: ReaderThread;
  private readonly large: ReaderThread;

  constructor(
    private readonly importer: ImportService,
    config: AppConfig,
  ) {
    const setup = { mongoUrl: config.env.MONGO_URL, limits: config.limits };
    this.small = new ReaderThread(setup);
    this.large = new ReaderThread(setup);
  }

  @Consumes({ ...files, topic: TOPICS.files, batchSize: 100, lingerMs: 200 })
  smallFiles(messages: readonly Uploaded[]): Promise<void> {
    return this.importer.import(
      messages.map(({ data }) => data.importId),
      this.small,
    );
  }

  @Consumes({ ...files, topic: TOPICS.largeFiles, batchSize: 1 })
  largeFiles(messages: readonly Uploaded[]): Promise<void> {
    return this.importer.import(
      messages.map(({ data }) => data.importId),
      this.large,
    );
  }

  /** A file that is being read is left to another replica, or to the next start. */
  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.small.close(), this.large.close()]);
  }
}
