import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { AppConfig } from '#runtime';
import { ReaderThread } from './reader-thread.js';

/** One thread for small files and one for large ones, so that a large file holds up no small one. */
@Injectable()
export class ReaderThreads implements OnModuleDestroy {
  readonly small: ReaderThread;
  readonly large: ReaderThread;

  constructor({ env, limits }: AppConfig) {
    const setup = { mongoUrl: env.MONGO_URL, limits };
    this.small = new ReaderThread(setup);
    this.large = new ReaderThread(setup);
  }

  /** Ends the threads. A file that is being read is redelivered to another replica, or after the next start. */
  async onModuleDestroy(): Promise<void> {
    await Promise.all([this.small.close(), this.large.close()]);
  }
}
