import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { PeriodicTasks } from '#runtime';
import { CycleQueries, ImportRepository, PropertyQueries } from '#storage';

/** Calls an import done only when all of it can be queried. Any replica may do that for any import. */
@Injectable()
export class ImportCompletionPoller {
  readonly hurry: () => void;

  constructor(
    private readonly imports: ImportRepository,
    private readonly cycles: CycleQueries,
    private readonly properties: PropertyQueries,
    tasks: PeriodicTasks,
  ) {
    this.hurry = tasks.register(5_000, 'finish imports', () => this.check());
  }

  private async check(): Promise<boolean> {
    const started = performance.now();
    const applying = await this.imports.applying();
    if (applying.length === 0) return false;
    const ids = applying.map(({ _id }) => _id);
    const [cycles, values] = await Promise.all([
      this.cycles.history.countByImport(ids),
      this.properties.history.countByImport(ids),
    ]);
    const stored = (id: string): number => (cycles.get(id) ?? 0) + (values.get(id) ?? 0);
    await this.imports.markDone(
      applying.filter(({ _id, commands }) => stored(_id) >= commands).map(({ _id }) => _id),
    );
    // Counting a large import takes a while, and must not crowd out the storing of it.
    await sleep(Math.min(2_000, 150 + 5 * (performance.now() - started)));
    return true;
  }
}
