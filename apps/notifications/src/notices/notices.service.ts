import { Injectable } from '@nestjs/common';
import { NoticePublisher } from '#messaging';
import type { NewNotice } from '#queries';
import { NoticeRepository } from './notice.repository.js';

/** Records notices, which makes their mail due, and wakes their users' live streams. */
@Injectable()
export class NoticesService {
  constructor(
    private readonly repository: NoticeRepository,
    private readonly publisher: NoticePublisher,
  ) {}

  async create(notices: readonly NewNotice[]): Promise<void> {
    this.publisher.publish(await this.repository.record(notices));
  }
}
