import { Injectable } from '@nestjs/common';
import { NoticePublisher } from '#messaging';
import type { NewNotice } from '#queries';
import { NoticeRepository } from './notice.repository.js';

/** Records notices, which makes their mail due, and wakes their users' live streams. */
@Injectable()
export class NoticesService {
  constructor(
    private readonly store: NoticeRepository,
    private readonly pubSub: NoticePublisher,
  ) {}

  async create(notices: readonly NewNotice[]): Promise<void> {
    this.pubSub.publish(await this.store.record(notices));
  }
}
