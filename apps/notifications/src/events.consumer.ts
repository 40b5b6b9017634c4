import { Controller } from '@nestjs/common';
import { TOPICS, type CountersignEvent } from '#contracts';
import { Consumes, ownEvent, type Received } from '#messaging';
import { NoticeStore } from '#storage';
import { TurnNotices } from './notices/turn-notices.js';

@Controller()
export class EventsConsumer {
  constructor(
    private readonly turns: TurnNotices,
    private readonly notices: NoticeStore,
  ) {}

  @Consumes({
    group: 'notifications',
    topic: TOPICS.events,
    decode: ownEvent,
    batchSize: 2_000,
    lingerMs: 40,
  })
  async events(messages: readonly Received<CountersignEvent>[]): Promise<void> {
    await this.notices.record(await this.turns.from(messages.map(({ data }) => data)));
  }
}
