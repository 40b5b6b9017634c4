import { Controller } from '@nestjs/common';
import { LATEST_READING, TOPICS } from '#contracts';
import { Consumes, decodeAs } from '#messaging';
import { ConcessionReevaluator, type LatestReading } from './concession-reevaluator.js';

@Controller()
export class LatestReadingsConsumer {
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
}
