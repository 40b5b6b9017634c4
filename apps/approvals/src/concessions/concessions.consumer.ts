import { Controller } from '@nestjs/common';
import { CONCESSION_CHANGE, LATEST_READING, TOPICS } from '#contracts';
import { Consumes, decodeAs } from '#messaging';
import {
  ConcessionReevaluator,
  type ConcessionChange,
  type LatestReading,
} from './concession-reevaluator.js';

@Controller()
export class ConcessionsConsumer {
  constructor(private readonly reevaluator: ConcessionReevaluator) {}

  @Consumes({
    group: 'approvals',
    topic: TOPICS.latestReadings,
    decode: decodeAs(LATEST_READING),
    batchSize: 2_000,
    lingerMs: 40,
  })
  readings(messages: readonly LatestReading[]): Promise<void> {
    return this.reevaluator.afterReadings(messages);
  }

  @Consumes({
    group: 'approvals',
    topic: TOPICS.concessionChanges,
    decode: decodeAs(CONCESSION_CHANGE),
    lingerMs: 100,
  })
  concessionChanges(messages: readonly ConcessionChange[]): Promise<void> {
    return this.reevaluator.afterConcessionChanges(messages);
  }
}
