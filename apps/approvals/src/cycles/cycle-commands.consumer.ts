import { Controller } from '@nestjs/common';
import { CYCLE_COMMAND, LATEST_READING, SIGN_OFF_SUBMITTED, TOPICS } from '#contracts';
import { Consumes, decodeAs } from '#messaging';
import { CycleCommandHandler } from './cycle-command.handler.js';
import {
  fromInternalCommand,
  fromSubmittedSignOff,
  type InternalCommand,
  type SubmittedSignOff,
} from './cycle-command-envelope.js';

import { ConcessionReevaluator, type LatestReading } from '../concessions/concession-reevaluator.js';

const group = 'approvals';

@Controller()
export class CycleCommandsConsumer {
  constructor(
    private readonly handler: CycleCommandHandler,
    private readonly reviews: ConcessionReevaluator,
  ) {}

  @Consumes({
    group,
    topic: TOPICS.latestReadings,
    decode: decodeAs(LATEST_READING),
    batchSize: 2_000,
    lingerMs: 40,
  })
  readings(messages: readonly LatestReading[]): Promise<void> {
    return this.reviews.afterReadings(messages);
  }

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
