import { Injectable, type OnModuleInit } from '@nestjs/common';
import { TOPICS } from '#contracts';
import { rankOf } from '#database';
import { ConsumerProgress } from '#messaging';
import { HistoriesQueries, ImportQueries, UploadQueries, type UploadDoc } from '#queries';
import { PeriodicTasks } from '#runtime';
import { ImportResumer } from './import-resumer.js';
import { ImportRepository, READING, type UnfinishedImport } from './import.repository.js';

const CHECK_MS = 2_000;
/** How far back a replica that starts looks for uploads that were never read. It is Kafka's default retention. */
const LOOK_BACK_MS = 7 * 86_400_000;
/** A newer upload may not be stored or announced yet. */
const UPLOAD_AGE_MS = 30_000;
const UPLOADS_AT_ONCE = 1_000;

/** The consumers through which an import passes. */
const CONSUMERS = [
  { group: 'ingestion', topic: TOPICS.files },
  { group: 'ingestion', topic: TOPICS.largeFiles },
  { group: 'approvals', topic: TOPICS.importedCycles },
  { group: 'properties', topic: TOPICS.importedValues },
];

interface Suspects {
  readonly unfinished: readonly UnfinishedImport[];
  readonly unread: readonly UploadDoc[];
  readonly consumersCaughtUp: () => Promise<boolean>;
}

/**
 * Finds imports whose messages were lost. An import is stuck if it has not moved on although the consumers have handled
 * all that was on their topics when it was first seen. So neither a backlog nor an outage counts, however long.
 */
@Injectable()
export class StuckImportDetector implements OnModuleInit {
  private suspects: Suspects | undefined;
  /** The rank up to which this replica has looked at the uploads. */
  private checkedThrough = rankOf(new Date(Date.now() - LOOK_BACK_MS), '');

  constructor(
    private readonly repository: ImportRepository,
    private readonly imports: ImportQueries,
    private readonly uploads: UploadQueries,
    private readonly histories: HistoriesQueries,
    private readonly progress: ConsumerProgress,
    private readonly resumer: ImportResumer,
    private readonly tasks: PeriodicTasks,
  ) {}

  onModuleInit(): void {
    this.tasks.register(CHECK_MS, 'resume stuck imports', () => this.check());
  }

  private async check(): Promise<void> {
    if (this.suspects) {
      if (!(await this.suspects.consumersCaughtUp())) return;
      await this.resumeStuck(this.suspects);
      this.suspects = undefined;
    }
    const before = rankOf(new Date(Date.now() - UPLOAD_AGE_MS), '');
    const uploads = await this.uploads.between(this.checkedThrough, before, UPLOADS_AT_ONCE);
    const [unread, unfinished] = await Promise.all([
      this.unreadAmong(uploads),
      this.repository.findUnfinished(),
    ]);
    if (unread.length + unfinished.length > 0)
      this.suspects = { unread, unfinished, consumersCaughtUp: await this.progress.mark(CONSUMERS) };
    this.checkedThrough = uploads.at(-1)?.rank ?? this.checkedThrough;
  }

  private async resumeStuck({ unfinished, unread }: Suspects): Promise<void> {
    // In the state `reading`, an upload that was never read is a suspect of the next check.
    await this.repository.advance(
      (await this.unreadAmong(unread)).map((upload) => ({ ...upload, progress: READING })),
    );
    const stored = await this.histories.countByImport(unfinished.map(({ _id }) => _id));
    for (const [at, suspect] of unfinished.entries())
      if (suspect.state === 'reading' || (stored[at] ?? 0) < suspect.commands)
        await this.resumer.resumeOrFail(suspect);
  }

  private async unreadAmong(uploads: readonly UploadDoc[]): Promise<UploadDoc[]> {
    const begun = await this.imports.getAll(
      uploads.map(({ _id }) => _id),
      0,
    );
    return uploads.filter(({ _id, attempt }) => (begun.get(_id)?.attempt ?? 0) < attempt);
  }
}
