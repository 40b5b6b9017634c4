import { Module } from '@nestjs/common';
import { ReaderThreads } from './reader-threads.js';

/** Reads files in worker threads. */
@Module({ providers: [ReaderThreads], exports: [ReaderThreads] })
export class ReaderModule {}
