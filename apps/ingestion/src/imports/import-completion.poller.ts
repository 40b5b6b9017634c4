import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HistoriesQueries } from '#queries';
import { PeriodicTasks } from '#runtime';
import { ImportRepository } from './import.repository.js';

const TASK = 'finish imports';

/**
 * Marks an import as done once all of its commands are stored and can be queried. Any replica may do so for any
 * import.
 */
@Injectable()
export class ImportCompletionPoller implements OnModuleInit {
  constructor(
    private readonly imports: ImportRepository,
    private readonly histories: HistoriesQueries,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(5_000, TASK, () => this.markCompleteImports());
  }

  checkNow(): void {
    this.tasks.runNow(TASK);
  }

  private async markCompleteImports(): Promise<boolean> {
    const started = performance.now();
    const applying = await this.imports.findApplying();
    if (applying.length === 0) return false;
    const stored = await this.histories.countByImport(applying.map(({ _id }) => _id));
    await this.imports.markDone(
      applying.filter(({ commands }, at) => (stored[at] ?? 0) >= commands).map(({ _id }) => _id),
    );
    // Counting a large import is slow, so pause in proportion and leave MongoDB time to store it.
    await sleep(Math.min(2_000, 150 + 5 * (performance.now() - started)));
    return true;
  }
}
