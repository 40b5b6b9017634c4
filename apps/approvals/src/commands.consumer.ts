import { Controller } from '@nestjs/common';
import { CYCLE_COMMAND, SIGN_OFF_SUBMITTED, TOPICS } from '#contracts';
import { Consumes, only } from '#messaging';
import { CycleProcessor } from './cycle-processor.js';
import { fromOwnCommand, fromSubmittedSignOff, type OwnCommand, type SubmittedSignOff } from './request.js';

const group = 'approvals';

@Controller()
export class CommandsConsumer {
  constructor(private readonly processor: CycleProcessor) {}

  @Consumes({ group, topic: TOPICS.signOffs, decode: only(SIGN_OFF_SUBMITTED) })
  signOffs(messages: readonly SubmittedSignOff[]): Promise<void> {
    return this.processor.process(messages.map(fromSubmittedSignOff));
  }

  @Consumes({ group, topic: TOPICS.commands, decode: only(CYCLE_COMMAND) })
  commands(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }

  @Consumes({ group, topic: TOPICS.importedCycles, decode: only(CYCLE_COMMAND), batchSize: 250 })
  importedCycles(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }
}
