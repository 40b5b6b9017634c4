import { Injectable, type OnModuleInit } from '@nestjs/common';
import { PropertyQueries } from '#queries';
import { PeriodicTasks } from '#runtime';
import { PropertyRepository } from './property.repository.js';

/**
 * Stores the summary of each property that a migration has marked. Until then, every read of such a property
 * rebuilds its summary from its values.
 */
@Injectable()
export class SummaryBackfill implements OnModuleInit {
  constructor(
    private readonly properties: PropertyQueries,
    private readonly repository: PropertyRepository,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(60_000, 'store the summaries of properties', () => this.saveSome());
  }

  private async saveSome(): Promise<boolean> {
    const properties = await this.properties.findNeedingSummary(20);
    if (properties.length > 0) await this.repository.saveSummaries(properties);
    return properties.length > 0;
  }
}
