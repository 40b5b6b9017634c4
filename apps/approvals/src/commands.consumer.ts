import { Controller } from '@nestjs/common';
import { CYCLE_COMMAND, LATEST_READING, SIGN_OFF_SUBMITTED, TOPICS } from '#contracts';
import { Consumes, only } from '#messaging';
import { CycleProcessor } from './cycle-processor.js';
import { fromOwnCommand, fromSubmittedSignOff, type OwnCommand, type SubmittedSignOff } from './request.js';

import { Reviews, type LatestReading } from './reviews.js';

const group = 'approvals';

@Controller()
export class CommandsConsumer {
  constructor(
    private readonly processor: CycleProcessor,
    private readonly reviews: Reviews,
  ) {}

  @Consumes({
    group,
    topic: TOPICS.latestReadings,
    decode: only(LATEST_READING),
    batchSize: 2_000,
    lingerMs: 40,
  })
  readings(messages: readonly LatestReading[]): Promise<void> {
    return this.reviews.afterReadings(messages);
  }

  @Consumes({ group, topic: TOPICS.signOffs, decode: only(SIGN_OFF_SUBMITTED), lanes: 2, batchSize: 2_000 })
  signOffs(messages: readonly SubmittedSignOff[]): Promise<void> {
    return this.processor.process(messages.map(fromSubmittedSignOff));
  }

  @Consumes({ group, topic: TOPICS.commands, decode: only(CYCLE_COMMAND) })
  commands(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }

  @Consumes({
    group,
    topic: TOPICS.importedCycles,
    decode: only(CYCLE_COMMAND),
    batchSize: 500,
    lingerMs: 200,
  })
  importedCycles(messages: readonly OwnCommand[]): Promise<void> {
    return this.processor.process(messages.map(fromOwnCommand));
  }
}
