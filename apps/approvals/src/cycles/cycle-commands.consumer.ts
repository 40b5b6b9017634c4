import { Controller } from '@nestjs/common';
import { CYCLE_COMMAND, SIGN_OFF_SUBMITTED, TOPICS } from '#contracts';
import { Consumes, decodeAs } from '#messaging';
import {
  fromInternalCommand,
  fromSubmittedSignOff,
  type InternalCommand,
  type SubmittedSignOff,
} from './cycle-command-envelope.js';
import { CycleCommandHandler } from './cycle-command.handler.js';

const group = 'approvals';

@Controller()
export class CycleCommandsConsumer {
  constructor(private readonly handler: CycleCommandHandler) {}

  @Consumes({
    group,
    topic: TOPICS.signOffs,
    decode: decodeAs(SIGN_OFF_SUBMITTED),
    concurrency: 2,
    batchSize: 2_000,
  })
  signOffs(messages: readonly SubmittedSignOff[]): Promise<void> {
    return this.handler.handle(messages.map(fromSubmittedSignOff));
  }

  @Consumes({ group, topic: TOPICS.commands, decode: decodeAs(CYCLE_COMMAND) })
  commands(messages: readonly InternalCommand[]): Promise<void> {
    return this.handler.handle(messages.map(fromInternalCommand));
  }

  @Consumes({
    group,
    topic: TOPICS.importedCycles,
    decode: decodeAs(CYCLE_COMMAND),
    batchSize: 500,
    lingerMs: 200,
  })
  importedCycles(messages: readonly InternalCommand[]): Promise<void> {
    return this.handler.handle(messages.map(fromInternalCommand));
  }
}
