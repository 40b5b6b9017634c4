import { Injectable } from '@nestjs/common';
import { NoticeBell } from '#messaging';
import { NoticeStore, type NewNotice } from '#storage';

/** Records notices, which makes their mail due, and wakes their users' live streams. */
@Injectable()
export class NoticeBoard {
  constructor(
    private readonly store: NoticeStore,
    private readonly bell: NoticeBell,
  ) {
    bell.connectToRing();
  }

  async post(notices: readonly NewNotice[]): Promise<void> {
    this.bell.ring(await this.store.record(notices));
  }
}
