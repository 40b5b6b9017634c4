import { Controller } from '@nestjs/common';
import { HOLD_COMMAND, TOPICS, type DataOf } from '#contracts';
import { Consumes, decodeAs, internalEntryId, type Received } from '#messaging';
import { HoldCommandHandler } from './hold-command.handler.js';

@Controller()
export class HoldsConsumer {
  constructor(private readonly handler: HoldCommandHandler) {}

  @Consumes({ group: 'properties', topic: TOPICS.holds, decode: decodeAs(HOLD_COMMAND) })
  commands(messages: readonly Received<DataOf<typeof HOLD_COMMAND>>[]): Promise<void> {
    return this.handler.handle(
      messages.map(({ event, data }) => ({
        ...data,
        entryId: internalEntryId(event),
        causationId: event.id,
      })),
    );
  }
}
