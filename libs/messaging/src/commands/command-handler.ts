import { Injectable } from '@nestjs/common';
import { HistoryRepository, retryOnConflict, type HistoryEntry, type TransactionSession } from '#database';
import { metrics } from '#runtime';
import { Outbox } from '../outbox/outbox.js';

/** What a batch of commands leads to: an entry in the history for each, and the changes to the aggregates. */
export interface Decided<Command, Change> {
  readonly entries: readonly HistoryEntry<Command>[];
  readonly changes: readonly Change[];
}

/** The steps of the write path that differ between aggregates. */
export interface CommandSteps<Envelope, Loaded, Command, Change> {
  readonly load: (envelopes: readonly Envelope[]) => Promise<Loaded>;
  /** Gets only the commands that have not been handled before. It writes nothing. */
  readonly decide: (envelopes: readonly Envelope[], loaded: Loaded) => Promise<Decided<Command, Change>>;
  /** Runs inside the transaction. @throws VersionConflictError if an aggregate is no longer as it was loaded. */
  readonly save: (changes: readonly Change[], session: TransactionSession) => Promise<void>;
}

/** The write path of every aggregate: load, decide, store in one transaction, then publish. */
@Injectable()
export class CommandHandler<Command> {
  constructor(
    private readonly history: HistoryRepository<Command>,
    private readonly outbox: Outbox<Command>,
  ) {}

  /** Resolves to what was stored. If another replica writes first, the batch is loaded and decided again. */
  async handleCommands<Envelope extends { entryId: string }, Loaded, Change>(
    envelopes: readonly Envelope[],
    { load, decide, save }: CommandSteps<Envelope, Loaded, Command, Change>,
  ): Promise<Decided<Command, Change>> {
    const { history } = this;
    const { decided, committed } = await retryOnConflict(
      async () => {
        const [unhandled, loaded] = await Promise.all([history.findUnhandled(envelopes), load(envelopes)]);
        const decided = await decide(unhandled, loaded);
        if (decided.entries.length === 0) return { decided };
        return {
          decided,
          committed: await history.commit(decided.entries, (session) => save(decided.changes, session)),
        };
      },
      () => metrics.conflicts.inc({ ledger: history.name }),
    );
    if (committed) await this.outbox.publish(committed);
    return decided;
  }
}
