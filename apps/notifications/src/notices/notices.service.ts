import { Injectable } from '@nestjs/common';
import { NoticePubSub } from '#messaging';
import { NoticeRepository, type NewNotice } from '#storage';

/** Records notices, which makes their mail due, and wakes their users' live streams. */
@Injectable()
export class NoticesService {
  constructor(
    private readonly store: NoticeRepository,
    private readonly pubSub: NoticePubSub,
  ) {
    pubSub.connectToRing();
  }

  async create(notices: readonly NewNotice[]): Promise<void> {
    this.pubSub.publish(await this.store.record(notices));
  }
}
